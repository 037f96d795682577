/** Whose certificates to believe: Node's own authorities, the system's where Node can read them, and a file's. */
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import tls, { type SecureContext } from "node:tls";
import { type Environment, readEnv, readSetting, variableFor } from "../core/env.ts";
import { ConfigError, reasonOf, systemCode } from "../core/errors.ts";

export const CA_FILE_VARIABLES = [variableFor("ca_file"), "NODE_EXTRA_CA_CERTS"];

const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
const contexts = new Map<string, SecureContext>();

export function isUntrusted(error: unknown): boolean {
  return /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(systemCode(error) ?? "");
}

/** PEM, with any number of certificates, or the DER that Windows exports. */
function certificatesIn(path: string): string[] {
  try {
    const content = readFileSync(path);
    const found = content.toString("latin1").replaceAll("\0", "").match(PEM) ?? [content];
    return found.map((each) => new X509Certificate(each).toString());
  } catch (error) {
    const code = systemCode(error) ?? reasonOf(error);
    const problem = code.startsWith("ERR_") ? "holds no certificate" : `can't be read (${code})`;
    throw new ConfigError(`The CA file ${path} ${problem}. Name the .pem or .cer file of your company's authority.`);
  }
}

/** Node passes over a fault in the file that its own variable names, and so must we. */
function namedBy(env: Environment): string[] {
  const [ours, nodes] = [readSetting(env, "ca_file"), readEnv(env, "NODE_EXTRA_CA_CERTS")];
  const certificates = ours ? certificatesIn(ours) : [];
  try {
    return certificates.concat(nodes ? certificatesIn(nodes) : []);
  } catch {
    return certificates;
  }
}

/** Undefined where there is nothing to add to Node's own. Node reads the system's from release 22.15. */
export function trustFor(env: Environment): SecureContext | undefined {
  const named = namedBy(env);
  const canAsk = typeof tls.getCACertificates === "function";
  if (named.length === 0 && !canAsk) return undefined;
  const known = (): readonly string[] =>
    canAsk ? [...tls.getCACertificates("default"), ...tls.getCACertificates("system")] : tls.rootCertificates;
  // Making one takes tens of milliseconds.
  const context = contexts.get(named.join()) ?? tls.createSecureContext({ ca: [...new Set([...known(), ...named])] });
  contexts.set(named.join(), context);
  return context;
}
