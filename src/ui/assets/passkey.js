// Runs the WebAuthn ceremony of the page's passkey form, and sends the form with the browser's answer.
const form = document.getElementById('passkey');
const errorLine = document.getElementById('passkey-error');

const MESSAGES = {
  NotAllowedError: 'The passkey was cancelled, or took too long. Try again.',
  InvalidStateError: 'You have added this passkey already.',
};

const toBytes = (text) => Uint8Array.from(atob(text.replace(/-/g, '+').replace(/_/g, '/')), (c) => c.charCodeAt(0));
const toText = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replace(/\+/g, '-')
    .replace(/\//g, '_')
    .replace(/=/g, '');
const withByteId = (item) => ({ ...item, id: toBytes(item.id) });

async function create(options) {
  const publicKey = {
    ...options,
    user: withByteId(options.user),
    excludeCredentials: options.excludeCredentials.map(withByteId),
  };
  const { id, type, response } = await navigator.credentials.create({ publicKey });
  return {
    id,
    type,
    response: {
      clientDataJSON: toText(response.clientDataJSON),
      attestationObject: toText(response.attestationObject),
      transports: response.getTransports?.(),
    },
  };
}

async function get(options) {
  const publicKey = { ...options, allowCredentials: options.allowCredentials.map(withByteId) };
  const { id, type, response } = await navigator.credentials.get({ publicKey });
  const parts = ['clientDataJSON', 'authenticatorData', 'signature'].map((name) => [name, toText(response[name])]);
  return { id, type, response: Object.fromEntries(parts) };
}

form?.addEventListener('submit', async (event) => {
  event.preventDefault();
  errorLine.hidden = true;
  try {
    const headers = { 'x-csrf-token': form.elements.csrf.value };
    const reply = await fetch(`${form.action}/options`, { method: 'POST', headers, redirect: 'manual' });
    // If the request failed, the session has ended or changed. The form is then submitted with no passkey response, and
    // the server's next page explains why.
    if (reply.ok) {
      const given = await reply.json();
      const options = { ...given, challenge: toBytes(given.challenge) };
      form.elements.answer.value = JSON.stringify(await (options.user ? create(options) : get(options)));
    }
    form.submit();
  } catch (error) {
    errorLine.textContent = MESSAGES[error.name] ?? 'This browser could not use a passkey. Try again, or use a code.';
    errorLine.hidden = false;
  }
});
