//! Marks the documents that we write and have no reader for.
//!
//! Each ends with a *seal*, a comment with the checksum of all that comes before. It shows that the file is
//! ours and that nobody has edited it, so writing the next one over it loses nothing.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Document {
    Svg,
    Png,
    Html,
    Markdown,
    Latex,
    Coq,
}

/// The chunk that ends every PNG file.
const PNG_END: &[u8] = b"\0\0\0\0IEND\xAE\x42\x60\x82";

impl Document {
    /// Ends a text. For SVG and HTML, the ending includes the last closing tags.
    pub fn sealed(self, text: String) -> String {
        let ending = self.ending(crc32fast::hash(text.as_bytes()));
        text + &String::from_utf8_lossy(&ending)
    }

    /// The same for a whole PNG file, whose seal is a text chunk.
    pub fn sealed_png(file: &[u8]) -> Vec<u8> {
        let chunks = file.strip_suffix(PNG_END).unwrap_or(file);
        [chunks, &Self::Png.ending(crc32fast::hash(chunks))].concat()
    }

    /// The kind of a file whose seal is unbroken.
    pub fn of(file: &[u8]) -> Option<Self> {
        let is_sealed_as = |kind: &Self| {
            let (body, ending) = file.split_at(file.len().saturating_sub(kind.ending(0).len()));
            ending == kind.ending(crc32fast::hash(body))
        };
        let all = [Self::Svg, Self::Png, Self::Html, Self::Markdown, Self::Latex, Self::Coq];
        all.into_iter().find(is_sealed_as)
    }

    fn ending(self, checksum: u32) -> Vec<u8> {
        let seal = format!("nqc {checksum:08x}");
        match self {
            Self::Svg => format!("<!-- {seal} -->\n</svg>\n").into(),
            Self::Html => format!("<!-- {seal} -->\n</body></html>\n").into(),
            Self::Markdown => format!("\n[//]: # ({seal})\n").into(),
            Self::Latex => format!("% {seal}\n").into(),
            Self::Coq => format!("\n(* {seal} *)\n").into(),
            Self::Png => {
                let data = format!("Software\0{seal}");
                let chunk = [b"tEXt", data.as_bytes()].concat();
                let [length, sum] = [data.len() as u32, crc32fast::hash(&chunk)];
                [&length.to_be_bytes(), &chunk[..], &sum.to_be_bytes(), PNG_END].concat()
            }
        }
    }
}
