// SPDX-License-Identifier: GPL-2.0 OR MIT
// Usage: node --expose-internals v8-heap.js SCALE FILE
// Fills V8's heap with about 2^SCALE objects, takes a heap snapshot, and
// writes its graph to FILE in the format of graph.c.
//
// The heap is that of a compiler or a language server: the syntax trees of
// Node's own library, with links to parents and an index of the identifiers.
'use strict';

const fs = require('fs');
const v8 = require('v8');
const acorn = require('internal/deps/acorn/acorn/dist/acorn');

const MAGIC = 0x31525343;

// Returns about how many objects the tree has: V8 gives each of ours a second,
// for its elements or its added properties.
function link(node, parent, uses) {
  let objects = 2;

  if (node.type === 'Identifier') {
    if (!uses.has(node.name))
      uses.set(node.name, []);
    uses.get(node.name).push(node);
  }
  for (const child of Object.values(node))
    if (typeof child === 'object' && child !== null)
      objects += link(child, node.type ? node : parent, uses);
  if (node.type)
    node.parent = parent;
  return objects;
}

function fillHeap(wanted) {
  const natives = process.binding('natives');
  const sources = Object.keys(natives).filter(
    (name) => name !== 'config' && !name.startsWith('internal/deps/'));
  const options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true };
  const files = [];

  for (let objects = 0; objects < wanted;) {
    const name = sources[files.length % sources.length];
    const file = { name, tree: acorn.parse(natives[name], options), uses: new Map() };

    objects += link(file.tree, file, file.uses);
    files.push(file);
  }
  return files;
}

// A large snapshot is too long for one string, and so for JSON.parse().
function readNumbers(json, key, count) {
  const numbers = new Uint32Array(count);
  let at = json.indexOf(`"${key}":[`);

  for (let i = 0; i < count; i++) {
    while (json[at] < 0x30 || json[at] > 0x39)
      at++;
    for (; json[at] >= 0x30 && json[at] <= 0x39; at++)
      numbers[i] = numbers[i] * 10 + json[at] - 0x30;
  }
  return numbers;
}

// Nodes keep the snapshot's order, in which the root is first. Weak edges keep
// nothing alive, and are left out.
function toRows(json) {
  const head = json.toString('utf8', 0, json.indexOf('"nodes":['));
  const { meta, node_count: nrNodes, edge_count: nrEdges } =
    JSON.parse(`${head}"nodes":[]}`).snapshot;
  const nodeWidth = meta.node_fields.length;
  const edgeWidth = meta.edge_fields.length;
  const nodes = readNumbers(json, 'nodes', nrNodes * nodeWidth);
  const edges = readNumbers(json, 'edges', nrEdges * edgeWidth);
  const degreeField = meta.node_fields.indexOf('edge_count');
  const typeField = meta.edge_fields.indexOf('type');
  const targetField = meta.edge_fields.indexOf('to_node');
  const types = meta.edge_types[typeField];
  const offsets = new Uint32Array(nrNodes + 1);
  const slots = new Uint32Array(nrEdges);
  let kept = 0;

  for (let node = 0, at = 0; node < nrNodes; node++) {
    const end = at + nodes[node * nodeWidth + degreeField] * edgeWidth;

    for (; at < end; at += edgeWidth)
      if (types[edges[at + typeField]] !== 'weak')
        slots[kept++] = edges[at + targetField] / nodeWidth;
    offsets[node + 1] = kept;
  }
  return [Uint32Array.of(MAGIC, nrNodes, kept, 0), offsets, slots.subarray(0, kept)];
}

function main([scale, path]) {
  if (!path || !(scale >= 1 && scale <= 23)) {
    console.error('usage: node --expose-internals v8-heap.js SCALE FILE');
    console.error('SCALE is from 1 to 23');
    process.exit(2);
  }
  const snapshot = `${path}.heapsnapshot`;
  const draft = `${path}.new`;

  globalThis.files = fillHeap(2 ** scale);
  v8.writeHeapSnapshot(snapshot);
  delete globalThis.files;

  fs.writeFileSync(draft, '');
  for (const part of toRows(fs.readFileSync(snapshot)))
    fs.appendFileSync(draft, part);
  fs.renameSync(draft, path);
  fs.unlinkSync(snapshot);
}

main(process.argv.slice(2));
