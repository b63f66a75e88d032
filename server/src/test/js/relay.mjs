// Loopback helpers for scripts/check-s3.sh.
//   free-ports COUNT                 prints that many unused ports
//   relay PORT TARGET BYTES PID      relays PORT to TARGET, and kills PID once a reply passes BYTES

import { once } from "node:events";
import { connect, createServer } from "node:net";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  console.log(servers.map((server) => server.address().port).join(" "));
  for (const server of servers) server.close();
}

function relay(port, target, maxBytes, pid) {
  let killed = false;
  createServer((client) => {
    const store = connect(target, "127.0.0.1");
    let bytes = 0;
    client.on("data", () => {
      bytes = 0;
    });
    store.on("data", ({ length }) => {
      bytes += length;
      if (bytes > maxBytes && !killed) killed = process.kill(pid, "SIGKILL");
    });
    client.on("error", () => store.destroy()).pipe(store);
    store.on("error", () => client.destroy()).pipe(client);
  }).listen(port, "127.0.0.1");
}

const [command, ...numbers] = process.argv.slice(2);
await { "free-ports": freePorts, relay }[command](...numbers.map(Number));
