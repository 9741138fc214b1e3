// Everyday JavaScript that must work, and draw no warning. Blank lines separate the programs.
for (let i = 1; i <= 15; i++) {
  if (i % 15 === 0) seen.push("FizzBuzz")
  else if (i % 3 === 0) seen.push("Fizz")
  else if (i % 5 == 0) seen.push("Buzz")
  else seen.push("" + i)
}

function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
seen.push(fib(15), 'fib(' + 10 + ') = ' + fib(10) + '!');

seen.push(isEven(10), isOdd(7));
function isEven(n) { return n === 0 ? true : isOdd(n - 1); }
function isOdd(n) { return n === 0 ? false : isEven(n - 1); }

function isPrime(n) {
  if (n < 2) return false;
  for (var d = 2; d * d <= n; d++) if (n % d === 0) return false;
  return true;
}
for (var n = 0; n < 400; n++) if (n > 1 && isPrime(n) && isPrime(n + 2)) seen.push(n);
seen.push(n);

const account = {
  balance: 10,
  deposit(amount) { this.balance += amount; return this; },
  describe: function () { return 'balance: ' + this.balance; },
};
seen.push(account.deposit(5).deposit(7).describe());

const words = 'the cat and the hat and the bat'.split(' ');
const counts = {};
for (const word of words) {
  if (counts.hasOwnProperty(word)) counts[word]++; else counts[word] = 1;
}
for (const word in counts) seen.push(word + ':' + counts[word]);
seen.push(Object.keys(counts).sort().join(), Object.entries(counts)[0]);

function scale(numbers, factor) { return numbers.map(function (x) { return x * factor; }); }
function total(numbers) { let sum = 0; numbers.forEach(function (x) { sum += x; }); return sum; }
seen.push(total(scale([1, 2, 3], 4)), [5, 1, 10].sort(function (a, b) { return a - b; }));

function quicksort(a) {
  if (a.length <= 1) return a;
  const pivot = a[0], rest = a.slice(1);
  const low = rest.filter(function (x) { return x < pivot; });
  const high = rest.filter(function (x) { return x >= pivot; });
  return quicksort(low).concat([pivot], quicksort(high));
}
seen.push(quicksort([5, 3, 8, 1, 9, 2, 7, 3]));

let list = null;
for (let i = 0; i < 5; i++) list = { value: i, next: list };
for (let node = list; node !== null; node = node.next) seen.push(node.value);
for (var other = list; other != null; other = other.next) seen.push(other.value);

function search(a, wanted) {
  let low = 0, high = a.length - 1;
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if (a[middle] === wanted) return middle;
    if (a[middle] < wanted) low = middle + 1; else high = middle - 1;
  }
  return -1;
}
seen.push(search([1, 3, 5, 7, 9], 7), search([1, 3], 2));

function caesar(text, shift) {
  let out = '';
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    out += code >= 97 && code <= 122 ? String.fromCharCode(((code - 97) + shift) % 26 + 97) : text[i];
  }
  return out;
}
seen.push(caesar('hello, world', 13), 'Level'.toLowerCase().split('').reverse().join(''));

var grid = [];
for (var y = 0; y < 3; y++) {
  grid.push([]);
  for (var x = 0; x < 3; x++) { var cell = x * y + x + y; grid[y][x] = cell; }
}
for (var y = 0; y < 3; y++) seen.push(grid[y].join(' '));

const memo = {};
function ways(n) {
  if (n <= 1) return 1;
  if (memo[n] === undefined) memo[n] = ways(n - 1) + ways(n - 2);
  return memo[n];
}
seen.push(ways(60), String(ways(60)), Object.keys(memo).length);

const digits = [3, 1, 4, 0, 5];
let at = 0;
while (at < digits.length && digits[at] > 0) at++;
seen.push(at, at * (at + 1) / 2, digits.reduce(function (a, b) { return a + b; }, 0) / 5);

seen.push((Math.PI * 2 * 2).toFixed(2), Math.max.apply(null, [3, 9, 4]), Math.sqrt(2) * 3 > 1);
seen.push((255).toString(16), parseInt('42px'), '5'.padStart(3, '0'), typeof missing, -7 % 2);
seen.push(JSON.stringify({ a: [1, 'two', null, true], b: { c: 0.1 + 0.2 } }, null, 2));

function hanoi(n, from, to, via) {
  if (n === 0) return;
  hanoi(n - 1, from, via, to);
  seen.push(from + ' -> ' + to);
  hanoi(n - 1, via, to, from);
}
hanoi(3, 'A', 'C', 'B');

function swap(a, i, j) { const t = a[i]; a[i] = a[j]; a[j] = t; }
var values = [4, 2, 5, 1];
for (var i = 0; i < values.length; i++)
  for (var j = 0; j + 1 < values.length - i; j++)
    if (values[j] > values[j + 1]) swap(values, j, j + 1);
seen.push(values);

function insert(tree, key) {
  if (tree === null) return { key, left: null, right: null };
  if (key < tree.key) tree.left = insert(tree.left, key); else tree.right = insert(tree.right, key);
  return tree;
}
function visit(tree) { if (tree !== null) { visit(tree.left); seen.push(tree.key); visit(tree.right); } }
var tree = null;
[4, 2, 6, 1, 3].forEach(function (key) { tree = insert(tree, key); });
visit(tree);

function outer(n) {
  var calls = 0;
  function inner(k) { calls++; return k <= 0 ? 0 : n + inner(k - 1); }
  return [inner(3), calls];
}
const factorial = function self(n) { return n <= 1 ? 1 : n * self(n - 1); };
seen.push(outer(5), factorial(20), Array(3).fill(0), Array.from({ length: 3 }, function (_, i) { return i; }));

function sum() { var all = 0; for (var i = 0; i < arguments.length; i++) all += arguments[i]; return all; }
function gcd(a, b) { while (b) { var r = a % b; a = b; b = r; } return a; }
function sign(x) { if (x < 0) { var s = -1; return s; } else { var s = 1; return s; } }
var a, b, done = false;
a = b = 6;
if (!done && (a > 5 || b < 0)) seen.push(sum(1, 2, 3), gcd(84, 36), sign(-3), 'größe'.toUpperCase());
