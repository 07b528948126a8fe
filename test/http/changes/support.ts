import { ok } from '../admin/support.js';

export const HOUR = 3600;

/** Moves every expiry of one user's overrides and assignments, as if that much time had passed. */
export async function passTime({ gateway }, userId, seconds) {
  const earlier = (time) => time && time - seconds * 1000;
  const shift = (layer) => layer && { ...layer, expires_at: earlier(layer.expires_at), beneath: shift(layer.beneath) };
  const [{ override }] = await gateway.sql('SELECT override FROM users WHERE id = ?', [userId]);
  const moved = shift(JSON.parse(override));
  await gateway.sql('UPDATE assignments SET expires_at = expires_at - ? WHERE user_id = ?', [seconds * 1000, userId]);
  await gateway.sql('UPDATE users SET override = ?, override_expires_at = ?, version = version + 1 WHERE id = ?', [
    moved && JSON.stringify(moved),
    moved?.expires_at ?? null,
    userId,
  ]);
}

/** Someone who is signed in, with the admin API as themselves. */
export async function signedIn(tenant, name, claims = {}, options = {}) {
  const user = await tenant.signIn(name, claims, options);
  return { ...user, admin: user.browser.admin };
}

export const readUser = (tenant, { id }) => ok(tenant.admin.get(`/users/${id}`));
export const setUser = (tenant, { id }, changes) => ok(tenant.admin.patch(`/users/${id}`, changes));
