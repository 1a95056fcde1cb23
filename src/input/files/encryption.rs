//! Workbooks encrypted with Excel's default password, \[MS-OFFCRYPTO\].
//!
//! Excel encrypts so when only the workbook's structure is protected, and opens the file without asking. No other
//! password is tried.

use aes::cipher::{BlockModeDecrypt, KeyInit, KeyIvInit, StreamCipher, block_padding::NoPadding};
use base64::{Engine, prelude::BASE64_STANDARD};
use md5::Md5;
use quick_xml::events::BytesStart;
use rc4::Rc4;
use sha1::Sha1;
use sha2::{Digest, Sha256, Sha384, Sha512};

use super::{
    Refusal,
    binary::Bytes,
    xml::{self, Node, attribute, parsed},
};

const PASSWORD: &str = "VelvetSweatshop";
/// Ten times what Excel asks for.
const MOST_SPINS: u32 = 1_000_000;
const STANDARD_SPINS: u32 = 50_000;
/// What sets apart the three keys that agile encryption derives from a password.
const FOR_VERIFIER: [u8; 8] = [0xFE, 0xA7, 0xD2, 0x76, 0x3B, 0x4B, 0x9E, 0x79];
const FOR_VERIFIER_HASH: [u8; 8] = [0xD7, 0xAA, 0x0F, 0x6D, 0x30, 0x61, 0x34, 0x4E];
const FOR_KEY: [u8; 8] = [0x14, 0x6E, 0x0B, 0xE7, 0xAB, 0xAC, 0xD0, 0xD6];

type Hash = fn(&[&[u8]]) -> Vec<u8>;

fn hash<D: Digest>(parts: &[&[u8]]) -> Vec<u8> {
    parts.iter().fold(D::new(), |digest, part| digest.chain_update(part)).finalize().to_vec()
}

fn password() -> Vec<u8> {
    PASSWORD.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn spun(hash: Hash, salt: &[u8], spins: u32) -> Vec<u8> {
    (0..spins).fold(hash(&[salt, &password()]), |last, spin| hash(&[&spin.to_le_bytes(), &last]))
}

/// Decrypts the whole blocks of `data`: chained from `start` if there is one, or else each by itself.
fn aes(key: &[u8], start: Option<&[u8]>, data: &[u8]) -> Option<Vec<u8>> {
    let mut data = data[..data.len() / 16 * 16].to_vec();
    macro_rules! with {
        ($cipher:ty) => {
            match start {
                Some(start) => cbc::Decryptor::<$cipher>::new_from_slices(key, start.get(..16)?)
                    .ok()?
                    .decrypt_padded::<NoPadding>(&mut data),
                None => ecb::Decryptor::<$cipher>::new_from_slice(key).ok()?.decrypt_padded::<NoPadding>(&mut data),
            }
        };
    }
    match key.len() {
        16 => with!(aes::Aes128),
        24 => with!(aes::Aes192),
        _ => with!(aes::Aes256),
    }
    .ok()?;
    Some(data)
}

/// The zip file in the `EncryptedPackage` stream of an xlsx or xlsb file, given its `EncryptionInfo`.
pub fn package(info: &[u8], stream: &[u8]) -> Result<Vec<u8>, Refusal> {
    let (size, data) = stream.split_first_chunk().ok_or(Refusal::Encrypted)?;
    let mut plain = match info {
        [4, 0, 4, 0, _, _, _, _, description @ ..] => agile(description, data),
        [2..=4, 0, 2, 0, header @ ..] => standard(header, data),
        _ => None,
    }
    .ok_or(Refusal::Encrypted)?;
    plain.truncate(u64::from_le_bytes(*size).try_into()?);
    Ok(plain)
}

fn agile(description: &[u8], data: &[u8]) -> Option<Vec<u8>> {
    let (mut of_data, mut of_key) = (None, None);
    xml::walk(description.get(..100_000).unwrap_or(description), |node| {
        match node {
            Node::Start("keyData", element) => of_data = Some(element.to_owned()),
            Node::Start("encryptedKey", element) if attribute(element, "spinCount").is_some() => {
                of_key = Some(element.to_owned());
            }
            _ => {}
        }
        Ok(())
    })
    .ok()?;
    let (of_data, of_key) = (of_data?, of_key?);
    let bytes = |element: &BytesStart, name| BASE64_STANDARD.decode(attribute(element, name)?).ok();
    let length = |element: &BytesStart| parsed::<usize>(element, "keyBits").map(|bits| (bits / 8).min(32));
    let (hash, salt) = (hash_of(&of_key)?, bytes(&of_key, "saltValue")?);
    let base = spun(hash, &salt, parsed(&of_key, "spinCount").filter(|spins| *spins <= MOST_SPINS)?);
    let open = |purpose: [u8; 8], name| {
        let mut key = hash(&[&base, &purpose]);
        key.resize(length(&of_key)?, 0x36);
        aes(&key, Some(&salt), &bytes(&of_key, name)?)
    };
    let verifier = open(FOR_VERIFIER, "encryptedVerifierHashInput")?;
    let expected = hash(&[verifier.get(..salt.len())?]);
    open(FOR_VERIFIER_HASH, "encryptedVerifierHashValue")?.starts_with(&expected).then_some(())?;
    let key = open(FOR_KEY, "encryptedKeyValue")?;
    let (key, hash, salt) = (key.get(..length(&of_data)?)?, hash_of(&of_data)?, bytes(&of_data, "saltValue")?);
    let segment = |(data, number): (&[u8], u32)| aes(key, Some(&hash(&[&salt, &number.to_le_bytes()])), data);
    Some(data.chunks(4096).zip(0..).map(segment).collect::<Option<Vec<_>>>()?.concat())
}

/// The hash of an element that describes AES in a chain, the only cipher that Excel writes.
fn hash_of(element: &BytesStart) -> Option<Hash> {
    let is = |name, expected| attribute(element, name).as_deref() == Some(expected);
    (is("cipherAlgorithm", "AES") && is("cipherChaining", "ChainingModeCBC")).then_some(())?;
    Some(match &*attribute(element, "hashAlgorithm")?.replace('-', "") {
        "SHA1" => hash::<Sha1>,
        "SHA256" => hash::<Sha256>,
        "SHA384" => hash::<Sha384>,
        "SHA512" => hash::<Sha512>,
        _ => return None,
    })
}

/// What standard encryption and RC4 CryptoAPI put after their version: the bytes of a key, the salt, and a verifier
/// with its hash, both encrypted.
fn header(bytes: &[u8]) -> Result<(usize, &[u8], Vec<u8>), Refusal> {
    let mut bytes = Bytes(bytes);
    let (_, size) = (bytes.u32()?, bytes.u32()?);
    let mut header = Bytes(bytes.take(size as usize)?);
    let (_, bits) = (header.take(16)?, header.u32()?);
    let (_, salt, verifier, _) = (bytes.u32()?, bytes.take(16)?, bytes.take(16)?, bytes.u32()?);
    Ok((bits.max(40) as usize / 8, salt, [verifier, bytes.0].concat()))
}

/// Whether a decrypted verifier is followed by its own hash, which shows that the key is right.
fn is_verified(hash: Hash, plain: &[u8]) -> bool {
    plain.split_at_checked(16).is_some_and(|(verifier, rest)| rest.starts_with(&hash(&[verifier])))
}

fn standard(info: &[u8], data: &[u8]) -> Option<Vec<u8>> {
    let (sha1, (length, salt, verifier)): (Hash, _) = (hash::<Sha1>, header(info).ok()?);
    let mut base = sha1(&[&spun(sha1, salt, STANDARD_SPINS), &[0; 4]]);
    base.resize(64, 0);
    let key = [0x36, 0x5C].map(|mask| sha1(&[&base.iter().map(|byte| byte ^ mask).collect::<Vec<_>>()])).concat();
    let key = key.get(..length)?;
    is_verified(sha1, &aes(key, None, &verifier)?).then(|| aes(key, None, data))?
}

/// All of an xls stream through the RC4 that its `FilePass` record describes, the parts that were plain included.
pub fn stream(file_pass: &[u8], stream: &[u8]) -> Option<Vec<u8>> {
    let (md5, sha1): (Hash, Hash) = (hash::<Md5>, hash::<Sha1>);
    let (hash, base, length, verifier) = match file_pass {
        [1, 0, 1, 0, 1, 0, rest @ ..] => {
            let (salt, verifier) = rest.split_at_checked(16)?;
            let base = md5(&[&[&md5(&[&password()])[..5], salt].concat().repeat(16)]);
            (md5, base[..5].to_vec(), 16, verifier.to_vec())
        }
        [1, 0, 2..=4, 0, 2, 0, rest @ ..] => {
            let (length, salt, verifier) = header(rest).ok()?;
            (sha1, sha1(&[salt, &password()]), length, verifier)
        }
        _ => return None,
    };
    let block = |(data, number): (&[u8], u32)| {
        let (mut key, mut data) = (hash(&[&base, &number.to_le_bytes()]).get(..length)?.to_vec(), data.to_vec());
        // A key of 40 bits is filled out with zeros.
        key.resize(if length == 5 { 16 } else { length }, 0);
        Rc4::new_from_slice(&key).ok()?.apply_keystream(&mut data);
        Some(data)
    };
    is_verified(hash, &block((&verifier, 0))?).then_some(())?;
    Some(stream.chunks(1024).zip(0..).map(block).collect::<Option<Vec<_>>>()?.concat())
}
