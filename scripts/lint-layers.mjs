// The lint rule `freshet/layers`. Its option gives, for a folder, the order of its parts: each may import only those
// that come after it. Parts on one line may not import each other. Type imports and import() count like any other.
// An order that names only folders leaves the files beside them free.
import { posix, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');

/** Why the file at the first path may not import the second, if it may not. */
function faultOf(orders, from, to) {
  const depth = from.findIndex((name, i) => name !== to[i]);
  const folder = from.slice(0, depth).join('/') || '.';
  if (depth < 0 || !orders[folder]) return undefined;
  const [importer, imported] = [from[depth], to[depth]];
  const placeOf = (part) => orders[folder].findIndex((line) => line.split(' ').includes(part));
  const namesFiles = orders[folder].some((line) => line.includes('.'));
  if (!namesFiles && [importer, imported].some((part) => part.includes('.'))) return undefined;
  const unplaced = [importer, imported].find((part) => placeOf(part) < 0);
  if (unplaced) return `${unplaced} has no place in the order of ${folder}/: give it one in .oxlintrc.json`;
  if (placeOf(importer) < placeOf(imported)) return undefined;
  return `${importer} may not import ${imported}. The order in ${folder}/ is: ${orders[folder].join(' → ')}`;
}

const layers = {
  meta: { schema: [{ type: 'object' }] },
  create(context) {
    const file = relative(ROOT, context.filename).replaceAll(sep, '/');
    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = posix.join(posix.dirname(file), source.value).replace(/\.js$/, '.ts');
      const message = faultOf(context.options[0], file.split('/'), target.split('/'));
      if (message) context.report({ node: source, message });
    }
    const nodes = ['ImportDeclaration', 'ImportExpression', 'TSImportType', 'ExportNamedDeclaration'];
    return Object.fromEntries([...nodes, 'ExportAllDeclaration'].map((node) => [node, check]));
  },
};

export default { meta: { name: 'freshet' }, rules: { layers } };
