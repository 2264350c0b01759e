// Runs in the browser. All markup that it inserts comes escaped from the server.

const TYPING_PAUSE_MS = 200;

const form = document.querySelector('form')!;
const smiles = form.elements.namedItem('smiles') as HTMLInputElement;
const preview = document.getElementById('preview')!;
const results = document.getElementById('results')!;

let drawing = new AbortController();
let searching = new AbortController();
let typingTimer: number | undefined;

function stopDrawing(): void {
  window.clearTimeout(typingTimer);
  drawing.abort();
}

async function draw(): Promise<void> {
  if (smiles.value.trim() === '') return preview.replaceChildren();
  drawing = new AbortController();
  const response = await fetch(`/drawing?${new URLSearchParams({ smiles: smiles.value })}`, {
    signal: drawing.signal,
  });
  if (response.ok) preview.innerHTML = await response.text();
}

function showError(message: string): void {
  const note = document.createElement('p');
  note.className = 'error';
  note.role = 'alert';
  note.textContent = message;
  results.replaceChildren(note);
}

async function search(address: string): Promise<void> {
  stopDrawing();
  searching.abort();
  const { signal } = (searching = new AbortController());
  results.ariaBusy = 'true';
  try {
    const response = await fetch(address, { signal });
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    const found = page.getElementById('results');
    if (!found) return showError(`The server refused this search (status ${response.status}).`);
    history.pushState(null, '', address);
    document.title = page.title;
    results.replaceChildren(...found.childNodes);
    preview.replaceChildren();
  } catch {
    if (!signal.aborted) showError('The server does not answer. Is moltree serve still running?');
  } finally {
    if (!signal.aborted) results.ariaBusy = 'false';
  }
}

smiles.addEventListener('input', () => {
  stopDrawing();
  // A drawing that fails or is overtaken needs no word: searching reports the cause.
  typingTimer = window.setTimeout(() => void draw().catch(() => {}), TYPING_PAUSE_MS);
});

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const fields = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  void search(`/?${new URLSearchParams(fields.filter(([, value]) => value !== ''))}`);
});

form.addEventListener('change', ({ target }) => {
  if (target instanceof HTMLSelectElement && smiles.value.trim() !== '') form.requestSubmit();
});

window.addEventListener('popstate', () => location.reload());
