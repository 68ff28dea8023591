//! Extracts and meshes as bytes, between two processes of the same program.

use std::io::{self, Read, Write};

use bytemuck::Pod;
use glam::DVec3;

use super::{Extract, Mesh, Meshed, ShapeFault};

/// The faults that meshing can find. The code of a result is 0 for an exact mesh, 1 for another, and then one of these.
const FAULTS: [ShapeFault; 4] = [ShapeFault::Crashed, ShapeFault::Unsupported, ShapeFault::Empty, ShapeFault::TooLarge];

pub(crate) fn write_extract(out: &mut impl Write, extract: &Extract) -> io::Result<()> {
    write_list(out, &extract.products)?;
    write_list(out, &extract.text)?;
    out.flush()
}

pub(crate) fn read_extract(input: &mut impl Read) -> io::Result<Extract> {
    Ok(Extract { products: read_list(input)?, text: read_list(input)? })
}

pub(crate) fn write_meshes(out: &mut impl Write, results: &[Meshed]) -> io::Result<()> {
    let code = |result: &Meshed| match result {
        Ok(mesh) => u8::from(!mesh.is_exact),
        Err(fault) => 2 + FAULTS.iter().position(|known| known == fault).unwrap_or(0) as u8,
    };
    write_list(out, &results.iter().map(code).collect::<Vec<_>>())?;
    for mesh in results.iter().flatten() {
        write_list(out, &mesh.vertices.iter().map(DVec3::to_array).collect::<Vec<_>>())?;
        write_list(out, &mesh.corners)?;
        write_list(out, &mesh.ends)?;
    }
    out.flush()
}

pub(crate) fn read_meshes(input: &mut impl Read) -> io::Result<Vec<Meshed>> {
    let codes: Vec<u8> = read_list(input)?;
    let result = |code: u8| {
        if let Some(fault) = code.checked_sub(2) {
            return FAULTS.get(usize::from(fault)).copied().map(Err).ok_or(io::ErrorKind::InvalidData.into());
        }
        let vertices = read_list::<[f64; 3]>(input)?.into_iter().map(DVec3::from).collect();
        Ok(Ok(Mesh { vertices, corners: read_list(input)?, ends: read_list(input)?, is_exact: code == 0 }))
    };
    codes.into_iter().map(result).collect()
}

fn write_list<T: Pod>(out: &mut impl Write, list: &[T]) -> io::Result<()> {
    out.write_all(&(size_of_val(list) as u64).to_ne_bytes())?;
    out.write_all(bytemuck::cast_slice(list))
}

/// Memory grows with what arrives, not with what is announced.
fn read_list<T: Pod>(input: &mut impl Read) -> io::Result<Vec<T>> {
    let (mut length, mut bytes) = ([0; 8], Vec::new());
    input.read_exact(&mut length)?;
    let length = u64::from_ne_bytes(length);
    if input.take(length).read_to_end(&mut bytes)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(bytemuck::allocation::pod_collect_to_vec(&bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_arrive_as_they_were_sent_or_not_at_all() {
        let vertices = vec![DVec3::X, DVec3::Y, DVec3::Z];
        let mesh = Mesh { vertices, corners: vec![[0, 1, 2]], ends: vec![1], is_exact: false };
        let (sent, mut bytes) = ([Err(ShapeFault::Empty), Ok(mesh)], Vec::new());
        write_meshes(&mut bytes, &sent).unwrap();
        assert_eq!(read_meshes(&mut &bytes[..]).unwrap(), sent);
        assert!((0..bytes.len()).all(|end| read_meshes(&mut &bytes[..end]).is_err()));
    }
}
