//! Notation that is valid, but that its writer may have meant otherwise.

/// An enzyme's site has at most this many letters other than N.
const LONGEST_SITE: usize = 8;
/// The same, for a site that is cut before its first base.
const LONGEST_SITE_CUT_FIRST: usize = 6;

/// What to warn of in a valid pattern, if anything.
pub fn doubt(pattern: &str) -> Option<String> {
    let bytes = pattern.as_bytes();
    if bytes.iter().all(u8::is_ascii_uppercase) {
        return None;
    }
    let telling = bytes.iter().filter(|byte| byte.is_ascii_alphabetic() && !b"Nn".contains(byte)).count();
    sugar_prefixes(bytes)
        .or_else(|| slash_between_alternatives(bytes, telling))
        .or_else(|| anchor(bytes, telling))
        .or_else(|| wildcard(pattern))
}

/// `rGrGrG`, `mU` and `[dT]`. One small `r` or `m` by itself is a usual way to mark a degenerate base.
fn sugar_prefixes(bytes: &[u8]) -> Option<String> {
    let is_prefixed = |pair: &[u8]| b"rmd".contains(&pair[0]) && b"ACGTU".contains(&pair[1]);
    let unbonded: Vec<u8> = bytes.iter().copied().filter(|byte| !b"* ".contains(byte)).collect();
    let is_sure = |four: &[u8]| {
        (is_prefixed(four) && is_prefixed(&four[2..]))
            || (four[0] == b'[' && is_prefixed(&four[1..]) && four[3] == b']')
    };
    let is_marked = unbonded.windows(4).any(is_sure)
        || unbonded.windows(2).any(|pair| is_prefixed(pair) && pair[1] == b'U');
    is_marked.then(|| {
        "a small r, m or d is read as an IUPAC code; if it marks an RNA or modified base, leave it out".into()
    })
}

fn slash_between_alternatives(bytes: &[u8], telling: usize) -> Option<String> {
    let mut in_class = false;
    let mut slashes = bytes.windows(3).filter_map(|three| {
        in_class = three[0] == b'[' || (in_class && three[0] != b']');
        let [first, second] = [three[0], three[2]].map(|letter| char::from(letter.to_ascii_uppercase()));
        let are_bases = first != second && [first, second].iter().all(|&letter| "ACGTU".contains(letter));
        (three[1] == b'/' && are_bases && !in_class).then_some((first, second))
    });
    let (first, second) = slashes.next()?;
    // A vendor's code has slashes too, and digits.
    let is_doubtful = (telling > LONGEST_SITE || slashes.next().is_some())
        && !bytes.windows(2).any(|pair| pair[0] == b'/' && b"35i".contains(&pair[1]));
    is_doubtful.then(|| format!("{first}/{second} is read as two bases with a cut between them; for either base write [{first}{second}]"))
}

fn anchor(bytes: &[u8], telling: usize) -> Option<String> {
    (bytes.starts_with(b"^") && telling > LONGEST_SITE_CUT_FIRST).then(|| {
        "the ^ is read as a cut mark and ignored; to search only the start of each record, use --within"
            .into()
    })
}

/// Bonds are near an oligo's ends, or all along it.
fn wildcard(pattern: &str) -> Option<String> {
    const NEAR_END: usize = 3;
    let (before, after) = pattern.split_once('*')?;
    let is_far = |part: &str| part.len() > NEAR_END && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    (is_far(before) && is_far(after)).then(|| {
        "the * is read as a phosphorothioate bond and ignored; for a gap write a spacer such as N{0,100}"
            .into()
    })
}
