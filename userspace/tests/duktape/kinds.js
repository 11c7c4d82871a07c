// SPDX-License-Identifier: GPL-2.0 OR MIT
// Every way in which one object can lead to another. kinds[name](x) returns a
// box, and open(box) returns x again. Only that one way leads from the box to x.

var Thread = Duktape.Thread;

function box(holder, read) {
	return { holder: holder, read: read, after: {} };
}

function open(b) {
	return b.read(b.holder);
}

function call(f) { return f(); }
function getX(o) { return o.x; }
function same(x) { return x; }
function constant(x) { return function () { return x; }; }
function resume(thread) { return Thread.resume(thread); }

function started(f, argument) {
	var thread = new Thread(f);

	Thread.resume(thread, argument);
	return thread;
}

// Suspends under `depth` call frames, each of which has a scope of its own.
function descend(depth, x) {
	with ({ mine: [depth] }) {
		if (depth)
			x = descend(depth - 1, x);
		else
			Thread.yield();
		if (mine[0] !== depth)
			throw new Error('a frame is damaged');
	}
	return x;
}

function deepThread(depth, x) {
	return started(deepBody, [depth, x]);
}

function deepBody(both) { return descend(both[0], both[1]); }
function registerBody(x) { Thread.yield(); return x; }
function withBody(o) { with (o) { o = null; Thread.yield(); return x; } }
function catchBody(x) { try { throw x; } catch (e) { x = null; Thread.yield(); return e; } }
function scopeBody(x) { Thread.yield(function () { return x; }); }
function enumeratorBody(o) { for (var key in o) { o = null; Thread.yield(); } }
function withScope(o) { with (o) { o = null; return function () { return x; }; } }
function catchScope(x) { try { throw x; } catch (e) { x = null; return function () { return e; }; } }
function argumentsOf(x) { return arguments; }

function getSymbol(o) { return o[Object.getOwnPropertySymbols(o)[0]]; }
function getLast(a) { return a[a.length - 1]; }
function getSetter(o) { return Object.getOwnPropertyDescriptor(o, 'x').set(); }
function getBufferX(view) { return view.buffer.x; }
function getOwnX() { return this.x; }
function trap() { return this.x; }
function callTwice(f) { return f()(); }

var kinds = {
	property: function (x) {
		return box({ before: {}, x: x, after: [] }, getX);
	},
	hashed: function (x) {
		var o = {};

		for (var i = 0; i < 10; i++)
			o['key' + i] = i % 3 ? i : {};
		o.x = x;
		return box(o, getX);
	},
	deleted: function (x) {
		var o = { gone: {}, get lost() {}, x: x };

		delete o.gone;
		delete o.lost;
		return box(o, getX);
	},
	symbol: function (x) {
		var o = {};

		o[Symbol('key')] = x;
		return box(o, getSymbol);
	},
	element: function (x) {
		return box([1.5, , 'a' + Math.random(), null, Duktape.Pointer(x), x], getLast);
	},
	sparse: function (x) {
		var a = [{}];

		a[1e6] = x;
		return box(a, getLast);
	},
	prototype: function (x) {
		return box(Object.create({ x: x }), getX);
	},
	getter: function (x) {
		return box(Object.defineProperty({}, 'x', { get: constant(x) }), getX);
	},
	setter: function (x) {
		return box(Object.defineProperty({}, 'x', { set: constant(x) }), getSetter);
	},
	boundTarget: function (x) {
		return box(constant(x).bind(null), call);
	},
	boundThis: function (x) {
		return box(getOwnX.bind({ x: x }), call);
	},
	boundArgument: function (x) {
		return box(same.bind(null, x, 1, {}), call);
	},
	proxyTarget: function (x) {
		return box(new Proxy({ x: x }, {}), getX);
	},
	proxyHandler: function (x) {
		return box(new Proxy({}, { get: trap, x: x }), getX);
	},
	view: function (x) {
		var buffer = new ArrayBuffer(16);

		buffer.x = x;
		buffer.plain = Uint8Array.allocPlain(8);
		return box(new Uint32Array(buffer), getBufferX);
	},
	closure: function (x) {
		return box(constant(x), call);
	},
	innerFunction: function (x) {
		var make = new Function('x',
			'return function () { return function () { return "' +
			Math.random() + '" && x; }; };');

		// Both closures share the table that holds the innermost function.
		var first = make(x);

		first.twin = make(null);
		return box(first, callTwice);
	},
	withScope: function (x) {
		return box(withScope({ x: x }), call);
	},
	catchScope: function (x) {
		return box(catchScope(x), call);
	},
	'arguments': function (x) {
		return box(argumentsOf(x), getLast);
	},
	error: function (x) {
		var error = new Error('with a traceback');

		error.x = x;
		error.pattern = new RegExp('a+' + Math.random());
		return box(error, getX);
	},
	finalizer: function (x) {
		var o = { x: x };

		Duktape.fin(o, constant({}));
		return box(o, getX);
	},
	register: function (x) {
		return box(started(registerBody, x), resume);
	},
	openScope: function (x) {
		return box(Thread.resume(new Thread(scopeBody), x), call);
	},
	frameWith: function (x) {
		return box(started(withBody, { x: x }), resume);
	},
	frameCatch: function (x) {
		return box(started(catchBody, x), resume);
	},
	frames: function (x) {
		return box(deepThread(4, x), resume);
	},
	enumerator: function (x) {
		return box({ x: x, loop: started(enumeratorBody, { a: {}, b: {} }) }, getX);
	},
};

// Nests `depth` boxes of the named kinds in turn, collects, and opens them all.
function nest(names, depth) {
	var x = { innermost: depth };

	for (var i = 0; i < depth; i++)
		x = kinds[names[i % names.length]](x);
	Duktape.gc();
	for (i = 0; i < depth; i++)
		x = open(x);
	if (x.innermost !== depth)
		throw new Error(names + ': the innermost object is lost');
}

// Collects inside `depth` coroutines, each of which was resumed by the last.
function resumers(depth) {
	if (depth)
		return Thread.resume(new Thread(resumers), depth - 1) + 1;
	Duktape.gc();
	return 0;
}

// Only dead objects with finalizers lead to these boxes. The finalizers collect
// too, while others are still waiting to run.
function finalizers(names) {
	var left = names.length;

	function finalize(o) {
		Duktape.gc();
		left -= open(o.box).name === o.name;
	}

	var dead = names.map(function (name) {
		var o = { name: name, box: kinds[name]({ name: name }) };

		Duktape.fin(o, finalize);
		return o.cycle = o;
	});
	dead = null;
	Duktape.gc();
	if (left)
		throw new Error(left + ' finalizers did not find their objects');
}

function exercise(depth) {
	var names = Object.keys(kinds);

	names.forEach(function (name) { nest([name], depth); });
	nest(names, depth * names.length);
	finalizers(names);
	if (resumers(depth) !== depth)
		throw new Error('a resumer is lost');
}
