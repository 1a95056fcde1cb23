//! What PDF/A-3b asks of a file: its colour space, its metadata and the names of its subset fonts.

use lopdf::{Dictionary, Document, Object, Stream, dictionary};
use quick_xml::escape::escape;
use sha2::{Digest, Sha256};

/// Where an ICC profile has the time at which it was made.
const PROFILE_DATE: std::ops::Range<usize> = 24..36;

/// The catalogue's entries for a file of this title and author.
pub fn entries(file: &mut Document, title: &str, author: &str) -> Result<Dictionary, String> {
    let mut profile = moxcms::ColorProfile::new_srgb();
    profile.cicp = None;
    let mut profile = profile.encode().map_err(|error| error.to_string())?;
    profile[PROFILE_DATE].copy_from_slice(&[7, 208, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0]);
    let intent = dictionary! {
        "Type" => "OutputIntent",
        "S" => "GTS_PDFA1",
        "OutputConditionIdentifier" => Object::string_literal("sRGB IEC61966-2.1"),
        "DestOutputProfile" => file.add_object(Stream::new(dictionary! { "N" => 3 }, profile)),
    };
    let about = dictionary! { "Type" => "Metadata", "Subtype" => "XML" };
    let metadata = file.add_object(Stream::new(about, xmp(title, author).into()).with_compression(false));
    Ok(dictionary! { "OutputIntents" => vec![intent.into()], "Metadata" => metadata })
}

fn xmp(title: &str, author: &str) -> String {
    let [title, author] = [title, author]
        .map(|text| escape(text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")));
    format!(
        r#"<?xpacket begin="{}" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<pdfaid:part>3</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<dc:creator><rdf:Seq><rdf:li>{author}</rdf:li></rdf:Seq></dc:creator>
<xmp:CreatorTool>memoria</xmp:CreatorTool>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>"#,
        '\u{feff}'
    )
}

/// Puts six letters before each font's name, so that a program that joins two reports keeps their subsets apart.
pub fn tag_fonts(file: &mut Document, glyphs: &str) {
    let mut waiting: Vec<&mut Object> = file.objects.values_mut().collect();
    while let Some(object) = waiting.pop() {
        match object {
            Object::Array(items) => waiting.extend(items),
            Object::Dictionary(entries) => {
                for (key, value) in entries.iter_mut() {
                    match value {
                        Object::Name(name) if matches!(&key[..], b"BaseFont" | b"FontName") => {
                            let digest = Sha256::digest([glyphs.as_bytes(), name].concat());
                            name.splice(..0, digest.iter().take(6).map(|byte| b'A' + byte % 26).chain([b'+']));
                        }
                        other => waiting.push(other),
                    }
                }
            }
            _ => {}
        }
    }
}
