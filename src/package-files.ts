import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root = dirname(createRequire(import.meta.url).resolve('moltree/package.json'));

/** A file of this package, whether the code runs from `src` or from `dist`. */
export function packageFile(path: string): string {
  return join(root, path);
}

export function packageVersion(): string {
  const text = readFileSync(packageFile('package.json'), 'utf8');
  return (JSON.parse(text) as { version: string }).version;
}

const kernels = new Map<string, WebAssembly.Module>();

/** A new instance of a kernel built from `src/distance/kernel`. */
export function instantiateKernel<Exports>(name: 'solver' | 'bitslice'): Exports {
  let module = kernels.get(name);
  if (!module) {
    // The kernel benchmark points this at a build without SIMD.
    const folder = process.env.MOLTREE_KERNEL_FOLDER ?? packageFile('dist/kernel');
    module = new WebAssembly.Module(readFileSync(join(folder, `${name}.wasm`)));
    kernels.set(name, module);
  }
  return new WebAssembly.Instance(module).exports as Exports;
}
