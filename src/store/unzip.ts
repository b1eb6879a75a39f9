import zlib from "node:zlib";

/** A member of a zip archive. Its size is known before anything is unpacked. */
export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  readonly unpack: () => Buffer;
}

const END_SIGNATURE = Buffer.from("PK\x05\x06", "latin1");
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_FIELD = 1;
/** A 32-bit field with this value has its real value in the zip64 field. */
const OVERFLOW = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

/**
 * fflate's reader checks no checksum and trusts stated sizes, so a flipped bit would become a wrong
 * number. Offsets are those of PKWARE's APPNOTE, section 4.3. A read past the end is a RangeError.
 */
export function zipEntries(archive: Buffer): ZipEntry[] {
  const end = archive.lastIndexOf(END_SIGNATURE);
  if (end < 0) throw new RangeError("no directory");
  let count = archive.readUInt16LE(end + 10);
  let at = archive.readUInt32LE(end + 16);
  if (end >= 20 && archive.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const record = readUInt64(archive, end - 12);
    count = readUInt64(archive, record + 32);
    at = readUInt64(archive, record + 48);
  }
  const entries: ZipEntry[] = [];
  while (archive.readUInt32LE(at) === DIRECTORY_ENTRY) {
    const nameEnd = at + 46 + archive.readUInt16LE(at + 28);
    const extraEnd = nameEnd + archive.readUInt16LE(at + 30);
    entries.push(
      entryOf(archive, archive.subarray(at, nameEnd), archive.subarray(nameEnd, extraEnd)),
    );
    at = extraEnd + archive.readUInt16LE(at + 32);
  }
  // Some writers let the 16-bit count wrap round.
  if ((entries.length - count) % 2 ** 16 !== 0) throw new RangeError("lost entries");
  return entries;
}

function entryOf(archive: Buffer, header: Buffer, extra: Buffer): ZipEntry {
  let wide = 0;
  const field = (offset: number): number => {
    const value = header.readUInt32LE(offset);
    return value === OVERFLOW ? readUInt64(zip64Field(extra), 8 * wide++) : value;
  };
  const [size, packedSize, local] = [field(24), field(20), field(42)];
  const name = header.subarray(46);
  const nameEnd = local + 30 + archive.readUInt16LE(local + 26);
  if (!name.equals(archive.subarray(local + 30, nameEnd))) throw new RangeError("wrong name");
  const unpack = (): Buffer => {
    const start = nameEnd + archive.readUInt16LE(local + 28);
    const bytes = inflate(
      archive.subarray(start, start + packedSize),
      header.readUInt16LE(10),
      size,
    );
    if (crc32(bytes) !== header.readUInt32LE(16)) throw new RangeError("wrong checksum");
    return bytes;
  };
  return { name: name.toString("utf8"), size, unpack };
}

function zip64Field(extra: Buffer): Buffer {
  let at = 0;
  while (extra.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + extra.readUInt16LE(at + 2);
  return extra.subarray(at + 4);
}

function inflate(packed: Buffer, method: number, size: number): Buffer {
  if (method === STORED) return packed;
  if (method !== DEFLATED)
    throw new Error("it is not compressed as numpy.savez_compressed does it");
  try {
    return zlib.inflateRawSync(packed, { maxOutputLength: Math.max(size, 1) });
  } catch {
    throw new RangeError("wrong stream");
  }
}

function readUInt64(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

function crc32(bytes: Buffer): number {
  if (zlib.crc32) return zlib.crc32(bytes);
  // Before Node 20.15, the only way to zlib's checksum is the trailer of a gzip stream.
  const stream = zlib.gzipSync(bytes, { level: 0 });
  return stream.readUInt32LE(stream.length - 8);
}
