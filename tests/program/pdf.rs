//! Reads a report back from its file, knowing nothing of how the program laid it out.

use std::{collections::HashMap, path::Path};

use lopdf::{Dictionary, Document, Object};

/// A run of text. Positions are in points from the top left corner, and `y` is its baseline.
#[derive(Debug)]
pub struct Text {
    pub text: String,
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub size: f32,
    pub bold: bool,
    pub vertical: bool,
}

impl Text {
    /// The left, top, right and foot of its capitals.
    pub fn bounds(&self) -> [f32; 4] {
        let tall = 0.69 * self.size;
        if self.vertical {
            [self.x - tall, self.y - self.width, self.x, self.y]
        } else {
            [self.x, self.y - tall, self.x + self.width, self.y]
        }
    }
}

#[derive(Default)]
pub struct Page {
    pub size: (f32, f32),
    pub texts: Vec<Text>,
    /// The points of its lines and figures, and the corners of its pictures.
    pub points: Vec<(f32, f32)>,
    pub pictures: usize,
    /// The top of each link, and the page that it leads to, counted from zero.
    pub links: Vec<(f32, usize)>,
}

impl Page {
    pub fn text(&self) -> String {
        self.texts.iter().map(|text| &*text.text).collect::<Vec<_>>().join(" ")
    }
}

pub struct Pdf {
    pub file: Document,
    pub pages: Vec<Page>,
}

/// Each glyph's character and width in thousandths of an em.
type Font = HashMap<u16, (char, f32)>;

fn font(file: &Document, font: &Dictionary) -> Font {
    let get = |from: &Dictionary, key: &str| from.get_deref(key.as_bytes(), file).unwrap().clone();
    let descendant = get(font, "DescendantFonts").as_array().unwrap()[0].clone();
    let mut widths = HashMap::new();
    for pair in get(file.dereference(&descendant).unwrap().1.as_dict().unwrap(), "W").as_array().unwrap().chunks(2) {
        let run = pair[1].as_array().unwrap().iter().map(|width| width.as_float().unwrap());
        widths.extend((pair[0].as_i64().unwrap() as u16..).zip(run));
    }
    let map = String::from_utf8(get(font, "ToUnicode").as_stream().unwrap().get_plain_content().unwrap()).unwrap();
    let entry = |line: &str| {
        let (glyph, code) = line.trim().strip_prefix('<')?.strip_suffix('>')?.split_once("> <")?;
        let (glyph, code) = (u16::from_str_radix(glyph, 16).ok()?, u32::from_str_radix(code, 16).ok()?);
        Some((glyph, (char::from_u32(code)?, *widths.get(&glyph).filter(|_| glyph != 0)?)))
    };
    map.lines().filter_map(entry).collect()
}

impl Pdf {
    pub fn open(path: &Path) -> Self {
        let file = Document::load(path).unwrap();
        let ids: Vec<_> = file.page_iter().collect();
        let fonts = file.get_page_fonts(ids[0]).unwrap();
        let fonts: HashMap<_, _> = fonts.into_iter().map(|(name, about)| (name, font(&file, about))).collect();
        let numbers =
            |objects: &[Object]| objects.iter().filter_map(|object| object.as_float().ok()).collect::<Vec<_>>();
        let page = |&id: &lopdf::ObjectId| {
            let media = numbers(file.get_dictionary(id).unwrap().get(b"MediaBox").unwrap().as_array().unwrap());
            let mut page = Page { size: (media[2].round(), media[3].round()), ..Page::default() };
            let (mut name, mut size, mut matrix) = (Vec::new(), 0.0, Vec::new());
            for operation in file.get_and_decode_page_content(id).unwrap().operations {
                let (operands, figures) = (&operation.operands, numbers(&operation.operands));
                match &*operation.operator {
                    "Tf" => (name, size) = (operands[0].as_name().unwrap().to_vec(), figures[0]),
                    "BT" => matrix = vec![1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
                    "Td" => (matrix[4], matrix[5]) = (matrix[4] + figures[0], matrix[5] + figures[1]),
                    "Tm" => matrix = figures,
                    "m" | "l" => page.points.push((figures[0], media[3] - figures[1])),
                    "cm" => {
                        let (x, y) = (figures[4], media[3] - figures[5]);
                        page.points.extend([(x, y), (x + figures[0], y - figures[3])]);
                    }
                    "Do" => page.pictures += 1,
                    "Tj" => {
                        let glyphs = operands[0].as_str().unwrap().chunks(2);
                        let glyph =
                            |pair: &[u8]| *fonts[&name].get(&u16::from_be_bytes([pair[0], pair[1]])).expect("a glyph");
                        let (text, widths): (String, Vec<f32>) = glyphs.map(glyph).unzip();
                        let (x, y, width) =
                            (matrix[4], media[3] - matrix[5], widths.iter().sum::<f32>() * size / 1000.0);
                        page.texts.push(Text {
                            text,
                            x,
                            y,
                            width,
                            size,
                            bold: name.ends_with(b"Bold"),
                            vertical: matrix[0] == 0.0,
                        });
                    }
                    _ => {}
                }
            }
            for link in file.get_page_annotations(id).unwrap().into_iter().filter(|it| it.has(b"Dest")) {
                let target = link.get(b"Dest").unwrap().as_array().unwrap()[0].as_reference().unwrap();
                let top = media[3] - numbers(link.get(b"Rect").unwrap().as_array().unwrap())[3];
                page.links.push((top, ids.iter().position(|id| *id == target).unwrap()));
            }
            page
        };
        let pages = ids.iter().map(page).collect();
        Self { file, pages }
    }

    pub fn text(&self) -> String {
        self.pages.iter().map(Page::text).collect::<Vec<_>>().join(" ")
    }
}
