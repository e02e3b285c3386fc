// The npm peers. Usage: node peers.js atlas FOLDER OUTPUT_FOLDER | density SIZES.json WIDTH
const fs = require("fs");
const path = require("path");
const [job, source, extra] = process.argv.slice(2);

// The packer has no TGA writer. This one takes the place of its PNG encoder, so that it writes what Tessera does.
async function encodeTga({ bitmap: { width, height, data } }) {
  const file = Buffer.concat([Buffer.from([0, 0, 2, ...Array(13).fill(0), 32, 0x28]), data]);
  file.writeUInt16LE(width, 12);
  file.writeUInt16LE(height, 14);
  for (let at = 0; at < data.length; at += 4) {
    file[18 + at] = data[at + 2];
    file[20 + at] = data[at];
  }
  return file;
}

function atlas() {
  require("free-tex-packer-core/utils/imageFormats").encodeTextureBuffer = encodeTga;
  const images = fs.readdirSync(source).map((name) => ({ path: name, contents: fs.readFileSync(path.join(source, name)) }));
  const options = { textureName: "atlas", width: 2048, height: 2048, extrude: 1, allowRotation: false, allowTrim: false, detectIdentical: false };
  require("free-tex-packer-core")(images, options, (files, error) => {
    if (error) throw error;
    fs.mkdirSync(extra);
    for (const file of files) fs.writeFileSync(path.join(extra, file.name.replace(/png$/, "tga")), file.buffer);
  });
}

// The least height at which everything fits one bin, by bisection.
async function density() {
  // Its package names a main file that Node cannot load as a module.
  const { MaxRectsPacker } = await import(require.resolve("maxrects-packer/dist/maxrects-packer.mjs"));
  const boxes = JSON.parse(fs.readFileSync(source)).map(([width, height]) => ({ width: width + 2, height: height + 2 }));
  const passes = [];
  const fits = (height) => {
    const start = performance.now();
    const packer = new MaxRectsPacker(Number(extra), height, 0, { smart: false, pot: false, square: false, allowRotation: false });
    packer.addArray(boxes.map((box) => ({ ...box })));
    passes.push((performance.now() - start) / 1000);
    return packer.bins.length === 1;
  };
  let low = Math.ceil(boxes.reduce((sum, box) => sum + box.width * box.height, 0) / Number(extra)) - 1;
  let high = Math.ceil(low * 1.06);
  while (!fits(high)) high = Math.ceil(high * 1.1);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (fits(middle)) high = middle;
    else low = middle;
  }
  console.log(JSON.stringify({ height: high, passes }));
}

({ atlas, density })[job]();
