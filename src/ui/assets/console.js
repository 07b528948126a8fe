// Conveniences for the console. Every page works without them.

for (const button of document.querySelectorAll('[data-copy]')) {
  const word = button.firstChild;
  const value = button.previousElementSibling;
  button.hidden = false;
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(value.textContent);
      word.textContent = 'Copied';
    } catch {
      window.getSelection().selectAllChildren(value);
      word.textContent = 'Selected';
    }
    setTimeout(() => (word.textContent = 'Copy'), 2000);
  });
}

/** Reads a file as text. Windows tools often save UTF-16, which is detected here by its byte order mark. */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new window.TextDecoder({ 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]] ?? 'utf-8').decode(bytes);
}

for (const picker of document.querySelectorAll('[data-fills]')) {
  picker.hidden = false;
  picker.addEventListener('change', async () => {
    const [file] = picker.files;
    if (file) document.getElementById(picker.dataset.fills).value = await textOf(file);
  });
}

const openMenus = () => document.querySelectorAll('.menu[open]');

document.addEventListener('click', ({ target }) => {
  for (const menu of openMenus()) if (!menu.contains(target)) menu.open = false;
});

document.addEventListener('keydown', ({ key }) => {
  if (key !== 'Escape') return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector('summary').focus();
  }
});

document.querySelector('[aria-invalid="true"]')?.focus();

// `done` is the id of a flash message, which is shown only once, so remove it from the address bar.
const address = new window.URL(window.location.href);
if (address.searchParams.has('done')) {
  address.searchParams.delete('done');
  window.history.replaceState(null, '', address);
}
