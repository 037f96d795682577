// Loaded before a program, this gives slow.localhost an IPv4 address that takes 600 ms to connect to, and an IPv6
// address that is refused. A proxy can delay all that comes after, but not the handshake itself.
import dns from "node:dns";
import { connect } from "node:net";

const { lookup } = dns;
const BOTH = [
  { address: "127.0.0.1", family: 4 },
  { address: "::1", family: 6 },
];
dns.lookup = (name, options, done) =>
  name === "slow.localhost" ? setImmediate(done, null, BOTH) : lookup(name, options, done);

const probe = connect({ host: "127.0.0.1", port: Number(process.env.SLOW_PORT) });
const handles = Object.getPrototypeOf(probe._handle);
probe.destroy();
const atOnce = handles.connect;
handles.connect = function (request, address, port) {
  if (port !== Number(process.env.SLOW_PORT)) return atOnce.call(this, request, address, port);
  setTimeout(() => atOnce.call(this, request, address, port), 600);
  return 0;
};
