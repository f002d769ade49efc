const WRITERS = {
  b1: 'setUint8',
  u1: 'setUint8',
  i2: 'setInt16',
  i8: 'setBigInt64',
  f4: 'setFloat32',
  f8: 'setFloat64',
}

/** A .npy file of values that are listed as the file holds them. */
export function npyOf(values, shape, { descr = '<f4', fortran = false, version = 1 } = {}) {
  const bytes = Number(descr[2])
  const data = new DataView(new ArrayBuffer(values.length * bytes))
  values.forEach((value, index) => {
    const number = descr.endsWith('i8') ? BigInt(value) : value
    data[WRITERS[descr.slice(1)]](index * bytes, number, descr[0] !== '>')
  })
  const order = fortran ? 'True' : 'False'
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape.join(', ')},), }\n`
  const length = Buffer.alloc(version === 1 ? 2 : 4)
  length.writeUInt16LE(header.length)
  const magic = Buffer.from([0x93, ...Buffer.from('NUMPY'), version, 0])
  return Buffer.concat([magic, length, Buffer.from(header), Buffer.from(data.buffer)])
}
