//! The zip file that holds the parts of an xlsx, xlsb or ods workbook.

use std::{
    borrow::Cow,
    io::{BufReader, Cursor, Read},
};

use indexmap::IndexMap;
use zip::{ZipArchive, read::ZipFile};

use super::{
    Refusal,
    xml::{self, Node, attribute},
};

const MOST_UNPACKED: u128 = 500_000_000;
const MOST_LINKS: usize = 600_000;

/// A zip file whose parts are together within the limit. The zip reader holds each to the size that it declares.
pub struct Package<'b> {
    archive: ZipArchive<Cursor<&'b [u8]>>,
    /// The position and the size of each part, by its name in lower case and with forward slashes.
    pub parts: IndexMap<String, (usize, u64)>,
}

/// A relationship of a part.
pub struct Link {
    /// The last word of its type, such as `worksheet`.
    pub kind: String,
    pub part: String,
}

type Part<'p, 'b> = BufReader<ZipFile<'p, Cursor<&'b [u8]>>>;

/// The file with the time of each part as its directory has it. The zip reader refuses two times that differ, which
/// Excel does not look at.
pub fn with_one_time(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Refusal> {
    let (archive, mut mended) = (ZipArchive::new(Cursor::new(bytes))?, Cow::Borrowed(bytes));
    for position in 0..archive.len() {
        let entry = archive.by_index_data(position)?;
        let time = |header: u64, offset: usize| bytes.get(usize::try_from(header).ok()?..)?.get(offset..offset + 4);
        if let (Some(own), Some(listed)) = (time(entry.header_start(), 10), time(entry.central_header_start(), 12))
            && own != listed
        {
            mended.to_mut()[entry.header_start() as usize + 10..][..4].copy_from_slice(listed);
        }
    }
    Ok(mended)
}

impl<'b> Package<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Self, Refusal> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let (mut parts, mut size) = (IndexMap::new(), 0);
        for position in 0..archive.len() {
            let part = archive.by_index_raw(position)?;
            if part.encrypted() {
                return Err(Refusal::Encrypted);
            }
            size += u128::from(part.size());
            let name = String::from_utf8_lossy(part.name_raw()).replace('\\', "/").to_lowercase();
            parts.insert(name, (position, part.size()));
        }
        if size > MOST_UNPACKED { Err(Refusal::TooLargeUnpacked) } else { Ok(Self { archive, parts }) }
    }

    pub fn part(&mut self, name: &str) -> Result<Option<Part<'_, 'b>>, Refusal> {
        let Some((position, _)) = self.parts.get(&name.to_lowercase()) else { return Ok(None) };
        Ok(Some(BufReader::with_capacity(1 << 16, self.archive.by_index(*position)?)))
    }

    /// The first bytes of a part as text; empty if there is no such part.
    pub fn start(&mut self, name: &str, length: u64) -> Result<String, Refusal> {
        let mut bytes = Vec::new();
        self.part(name)?.map(|part| part.take(length).read_to_end(&mut bytes)).transpose()?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }

    /// Goes through an XML part, if there is one.
    pub fn walk(&mut self, name: &str, visit: impl FnMut(Node) -> Result<(), Refusal>) -> Result<(), Refusal> {
        self.part(name)?.map_or(Ok(()), |part| xml::walk(part, visit))
    }

    /// The relationships of a part, by their ids. Those of the package are the empty name's.
    pub fn links(&mut self, name: &str) -> Result<IndexMap<String, Link>, Refusal> {
        let (folder, file) = name.rsplit_once('/').unwrap_or(("", name));
        let mut links = IndexMap::new();
        self.walk(&resolved(folder, &format!("_rels/{file}.rels")), |node| {
            if let Node::Start("Relationship", element) = node {
                let [id, kind, part] = ["Id", "Type", "Target"].map(|key| attribute(element, key).unwrap_or_default());
                links.insert(id, Link { kind: kind.rsplit('/').next().unwrap_or_default().into(), part });
            }
            if links.len() > MOST_LINKS { Err(Refusal::TooLargeUnpacked) } else { Ok(()) }
        })?;
        // Some writers give a path from the root without its first slash.
        for link in links.values_mut() {
            let near = resolved(folder, &link.part);
            link.part = if self.parts.contains_key(&near) { near } else { resolved("", &link.part) };
        }
        Ok(links)
    }
}

/// The name of the part that a path leads to from a folder.
pub fn resolved(folder: &str, path: &str) -> String {
    let mut steps = Vec::new();
    for step in if path.starts_with(['/', '\\']) { "" } else { folder }.split('/').chain(path.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/").to_lowercase()
}
