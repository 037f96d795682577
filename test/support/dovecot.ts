import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { tempFolder, writeFiles } from "./files.ts";
import { freePort } from "./servers.ts";
import { until } from "./wait.ts";

const DOVECOT = "/usr/sbin/dovecot";

export const hasDovecot = existsSync(DOVECOT);

export function needDovecot(context) {
  if (hasDovecot) return;
  if (process.env.CI) throw new Error("CI must have Dovecot: install dovecot-imapd.");
  context.skip("needs Dovecot, from the package dovecot-imapd");
}

const idOf = (flag, user) => execFileSync("id", [flag, user], { encoding: "utf8" }).trim();

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1");
    socket.on("error", () => resolve(false)).on("connect", () => resolve(Boolean(socket.destroy())));
  });

/**
 * A Dovecot of its own on loopback, where every user has an inbox and the one `password`. With `tls`, `host` offers
 * STARTTLS and `tlsHost` speaks TLS from the start, under the self-signed `certificate`.
 */
export async function startDovecot({ tls = false } = {}) {
  let remove = () => {};
  const folder = tempFolder((onClose) => {
    remove = onClose;
  });
  const path = (name) => join(folder, name);
  const password = 'open "sesame" \\ é 42';
  const [port, tlsPort] = [await freePort(), tls ? await freePort() : 0];
  // Dovecot refuses to handle mail or logins as root.
  const isRoot = userInfo().uid === 0;
  const me = userInfo().username;
  const [owner, internal, login] = isRoot ? ["nobody", "dovecot", "dovenull"] : [me, me, me];
  const [uid, gid] = [idOf("-u", owner), idOf("-g", owner)];
  chmodSync(folder, 0o755);
  mkdirSync(path("home"));
  chownSync(path("home"), Number(uid), Number(gid));
  if (tls) {
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test";
    const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", path("key.pem"), "-out", path("cert.pem")];
    execFileSync("openssl", [...request.split(" "), ...rest], { stdio: "ignore" });
  }
  writeFiles(folder, {
    "dovecot.conf": `
      base_dir = ${path("run")}
      state_dir = ${path("state")}
      log_path = ${path("log")}
      protocols = imap
      listen = 127.0.0.1
      ${tls ? `ssl_cert = <${path("cert.pem")}\nssl_key = <${path("key.pem")}` : "ssl = no"}
      default_internal_user = ${internal}
      default_internal_group = ${idOf("-gn", internal)}
      default_login_user = ${login}
      first_valid_uid = 1
      auth_failure_delay = 0
      mail_location = maildir:~/Maildir
      passdb {
        driver = passwd-file
        args = username_format=everyone ${path("passwd")}
      }
      userdb {
        driver = static
        args = uid=${uid} gid=${gid} home=${path("home")}/%u allow_all_users=yes
      }
      service anvil {
        chroot =
        unix_listener anvil-auth-penalty {
          mode = 0
        }
      }
      service imap-login {
        chroot =
        inet_listener imap {
          port = ${port}
        }
        inet_listener imaps {
          port = ${tlsPort}
        }
      }
    `,
  });
  const setPassword = (text) => writeFiles(folder, { passwd: `everyone:{PLAIN}${text}\n` });
  setPassword(password);

  const config = ["-c", path("dovecot.conf")];
  const server = spawn(DOVECOT, ["-F", ...config], { stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(server, "exit");
  const log = () => (existsSync(path("log")) ? readFileSync(path("log"), "utf8") : "");
  const close = async () => {
    server.kill();
    await exited;
    remove();
  };
  await until(
    () => isListening(port),
    () => `Dovecot to listen. ${log()}`,
  ).catch(async (error) => {
    await close();
    throw error;
  });
  const admin = (args, input = "") => execFileSync("doveadm", [...config, ...args], { input, encoding: "utf8" });

  return {
    host: `127.0.0.1:${port}`,
    tlsHost: `127.0.0.1:${tlsPort}`,
    certificate: path("cert.pem"),
    password,
    setPassword,
    log,
    admin,
    close,
    deliver: (user, raw) => admin(["save", "-u", user], raw),
    /** The flags of each mail in the inbox, oldest first. */
    flags: (user) =>
      JSON.parse(admin(["-f", "json", "fetch", "-u", user, "flags", "mailbox", "INBOX"])).map(({ flags }) => flags),
    isConnected: (user) => admin(["who", user]).includes(user),
  };
}
