// Recognises the domains of public mail services, such as gmail.com, which a tenant cannot add through the API.
const DOMAIN_LIST = `
  gmail.com googlemail.com outlook.com hotmail.com live.com msn.com yahoo.com ymail.com rocketmail.com aol.com
  icloud.com me.com mac.com proton.me protonmail.com pm.me tuta.com tutanota.com fastmail.com fastmail.fm hey.com
  zoho.com zohomail.com mail.com email.com gmx.com gmx.net web.de t-online.de freenet.de posteo.de mailbox.org
  orange.fr free.fr laposte.net libero.it seznam.cz wp.pl o2.pl mail.ru inbox.ru bk.ru list.ru ya.ru yandex.com
  qq.com foxmail.com 163.com 126.com sina.com naver.com daum.net rediffmail.com uol.com.br comcast.net att.net
  verizon.net btinternet.com duck.com mailinator.com onmicrosoft.com`;
const DOMAINS = new Set(DOMAIN_LIST.trim().split(/\s+/));
const COUNTRY_VARIANTS = /^(outlook|hotmail|live|yahoo|yandex|gmx)\.((co|com)\.)?[a-z]{2}$/;

/**
 * This list need not be complete, since DNS verification is what protects a domain. It only gives an early, clear error
 * for a common mistake.
 */
export function isPublicMailDomain(domain: string): boolean {
  return DOMAINS.has(domain) || COUNTRY_VARIANTS.test(domain);
}
