//! Compression of streams.

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};
use lopdf::Stream;

/// Deflates a stream at a quick level. The library's own, the highest, takes longer than setting the pages.
pub fn compress(stream: &mut Stream) -> io::Result<()> {
    if stream.allows_compression && !stream.dict.has(b"Filter") {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        encoder.write_all(&stream.content)?;
        stream.set_content(encoder.finish()?);
        stream.dict.set("Filter", "FlateDecode");
    }
    Ok(())
}
