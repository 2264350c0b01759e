import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { isIP, type AddressInfo } from 'node:net';
import { availableParallelism } from 'node:os';
import { getRequestListener } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { secureHeaders } from 'hono/secure-headers';
import { Piscina } from 'piscina';
import { MoleculeIndex } from '../api/molecule-index.js';
import { MoltreeError, codeOf, messageOf, quote, requireInteger } from '../errors.js';
import { packageFile } from '../package-files.js';
import { MAX_THREADS } from '../search/workers.js';
import type { Parameters } from './parameters.js';
import type { Reply, Request } from './worker.js';

export interface ServerOptions {
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  /** Names that requests may use for this server, beside `localhost` and `host`. */
  readonly allowHost?: readonly string[];
  readonly threads?: number;
  readonly onError?: (error: Error) => void;
}

/** Node sets the same limit for the address and headers. */
const MAX_BODY_BYTES = 16_384;
const MAX_WAITING = 200;

/** Serves until the process ends. Returns the address of the page. */
export async function startServer(path: string, options: ServerOptions): Promise<string> {
  const port = requireInteger('port', options.port, 0, 65_535);
  // More workers than cores, so that the system shares them out between hard and easy queries.
  const threads = requireInteger(
    'threads',
    options.threads ?? Math.min(8, availableParallelism() + 2),
    1,
    MAX_THREADS,
  );
  MoleculeIndex.open(path, { readOnly: true }).close();
  // The port is taken first, so that a failure has no half-started workers to stop.
  const server = createServer();
  try {
    await once(server.listen(port, options.host), 'listening');
  } catch (error) {
    const isTaken = codeOf(error) === 'EADDRINUSE';
    const reason = isTaken ? 'the port is in use; choose another with --port' : messageOf(error);
    throw new MoltreeError(`cannot serve on ${options.host}:${port}: ${reason}`);
  }
  const pool = new Piscina<Request, Reply>({
    filename: packageFile('dist/src/server/worker.js'),
    workerData: { path },
    minThreads: threads,
    maxThreads: threads,
    maxQueue: MAX_WAITING,
    execArgv: [],
  });
  server.on('request', getRequestListener(createApp(pool, options).fetch));
  try {
    await pool.run({ route: 'info', parameters: {} });
  } catch (error) {
    server.close();
    await pool.destroy();
    throw new MoltreeError(`cannot serve ${path}: ${messageOf(error)}`);
  }
  const bound = server.address() as AddressInfo;
  return `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}/`;
}

/**
 * Another site can point its own name at this machine and so reach the server through a user's
 * browser. Its requests then carry that name.
 */
function isOwnHost(header: string, { host, allowHost = [] }: ServerOptions): boolean {
  const name = header
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1');
  const isOnAllAddresses = host === '0.0.0.0' || host === '::';
  const names = ['localhost', '127.0.0.1', '::1', host, ...allowHost].map((allowed) =>
    allowed.toLowerCase(),
  );
  return names.includes(name) || (isOnAllAddresses && isIP(name) !== 0);
}

function createApp(pool: Piscina<Request, Reply>, options: ServerOptions): Hono {
  const client = readFileSync(packageFile('dist/src/server/client.js'), 'utf8');
  const answer = async (
    context: Context,
    route: Request['route'],
    parameters: Parameters,
  ): Promise<Response> => {
    if (pool.queueSize >= MAX_WAITING)
      return context.json({ error: 'the server is busy; try again' }, 503);
    const { status, type, body } = await pool.run({ route, parameters });
    if (type === 'text/csv')
      context.header('Content-Disposition', `attachment; filename="moltree-${route}.csv"`);
    return context.body(body, status, { 'Content-Type': `${type}; charset=utf-8` });
  };

  const app = new Hono();
  app.use(async (context, next) => {
    const host = context.req.header('host') ?? '';
    if (isOwnHost(host, options)) return next();
    return context.json({ error: `the host ${quote(host)} is not allowed; see --allow-host` }, 403);
  });
  app.use(
    secureHeaders({
      strictTransportSecurity: false,
      contentSecurityPolicy: {
        defaultSrc: ["'self'"],
        styleSrc: ["'unsafe-inline'"],
        imgSrc: ['data:'],
        formAction: ["'self'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    }),
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: (context) =>
        context.json({ error: `the request is larger than ${MAX_BODY_BYTES} bytes` }, 413),
    }),
  );

  app.get('/', (context) => answer(context, 'page', context.req.query()));
  app.get('/drawing', (context) => answer(context, 'drawing', context.req.query()));
  app.get('/client.js', (context) =>
    context.body(client, 200, { 'Content-Type': 'text/javascript' }),
  );
  app.get('/api/info', (context) => answer(context, 'info', {}));
  for (const route of ['search', 'predict'] as const) {
    app.get(`/api/${route}`, (context) => answer(context, route, context.req.query()));
    app.post(`/api/${route}`, async (context) => {
      const body: unknown = await context.req.json().catch(() => undefined);
      if (typeof body === 'object' && body !== null && !Array.isArray(body))
        return answer(context, route, body as Parameters);
      return context.json({ error: 'the body must be a JSON object' }, 400);
    });
  }
  app.notFound((context) =>
    context.json(
      { error: 'no such route; there are /api/search, /api/predict and /api/info' },
      404,
    ),
  );
  app.onError((error, context) => {
    options.onError?.(error);
    return context.json({ error: 'internal error' }, 500);
  });
  return app;
}
