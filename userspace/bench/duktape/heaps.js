// SPDX-License-Identifier: GPL-2.0 OR MIT
// The heaps of the benchmark, and the loop that times the markers on one of them.

var seed = 1;

function random(below) {
	seed = seed * 48271 % 2147483647;
	return seed % below;
}

function array(size, make) {
	for (var all = []; all.length < size;)
		all.push(make(all.length));
	return all;
}

function tree(size) {
	var left = size >> 1;

	return size ? { left: tree(left), right: tree(size - 1 - left) } : null;
}

function record(i) {
	return { id: i, name: 'name ' + i, tags: ['a', 'b' + i % 100], at: { x: i, y: -i } };
}

function counter(n) {
	return function () { return n++; };
}

function listFromOldest(size, payload) {
	var first = { value: 0, next: null };

	for (var last = first; --size;)
		last = last.next = { value: payload ? payload(size) : size, next: null };
	return first;
}

function listFromNewest(size) {
	for (var first = null; size--;)
		first = { value: size, next: first };
	return first;
}

function graph(size) {
	var nodes = array(size, function () { return { a: null, b: null, c: null }; });

	nodes.forEach(function (node) {
		for (var edge in node)
			node[edge] = nodes[random(size)];
	});
	return nodes[0];
}

function recurse(depth) {
	with ({ mine: [] })
		return 1 + (depth ? recurse(depth - 1) : Duktape.Thread.yield());
}

// The list in front of the coroutine puts it beyond the recursion limit.
function frames(depth) {
	var first = new Duktape.Thread(recurse);

	Duktape.Thread.resume(first, depth);
	for (var i = 0; i < 300; i++)
		first = [first];
	return first;
}

// Returns the number of things marked, and then both times of each turn. The
// markers take turns until they have used `budget` nanoseconds, or 1,000 times.
function measure(held, budget) {
	var turns = [];

	Duktape.gc();
	var marked = timeMark(false).marked;

	while (budget > 0 && turns.length < 2000) {
		var own = timeMark(true).ns, ours = timeMark(false).ns;

		turns.push(own, ours);
		budget -= own + ours;
	}
	return marked + ' ' + turns.join(' ');
}
