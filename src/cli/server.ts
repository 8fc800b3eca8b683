import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { refuse } from "../logic/diagnostic.js";
import { htmlPage } from "../report/formats/html.js";
import type { Report } from "../report/schema.js";

const NOTIFY_MILLISECONDS = 250;

/** Serves the dashboard and the latest report to this machine, and no files. */
export class DashboardServer {
  private readonly listeners = new Set<ServerResponse>();
  private readonly page = htmlPage();
  private latest: () => Report | null = () => null;
  private timer?: NodeJS.Timeout;

  /** Returns the address of the page. */
  async listen(port: number): Promise<string> {
    const server = createServer(({ method, url, headers, socket }, response) => {
      const send = (status: number, type: string, body?: string): void => {
        response.writeHead(status, {
          "Content-Type": `${type}; charset=utf-8`,
          "Cache-Control": "no-store",
          "X-Content-Type-Options": "nosniff",
          "X-Frame-Options": "DENY",
        });
        if (body !== undefined) response.end(body);
      };
      // A page elsewhere can point a name of its own at this address. Its requests then carry that name.
      if (!["127.0.0.1", "localhost"].some((host) => headers.host === `${host}:${socket.localPort}`))
        return send(403, "text/plain", "Unknown host.\n");
      if (method !== "GET") return send(405, "text/plain", "Only GET.\n");
      const path = url?.split("?")[0];
      if (path === "/") return send(200, "text/html", this.page);
      if (path === "/report.json") return send(200, "application/json", JSON.stringify(this.latest()));
      if (path !== "/events") return send(404, "text/plain", "Not found.\n");
      send(200, "text/event-stream");
      this.listeners.add(response.on("close", () => this.listeners.delete(response)));
      response.write("data: changed\n\n");
    });
    const failure = await new Promise<Error | undefined>((resolve) =>
      server.once("error", resolve).listen(port, "127.0.0.1", () => resolve(undefined)),
    );
    if (failure) refuse(`Cannot serve on port ${port}: ${failure.message}.`, undefined, "Choose another with --port.");
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  }

  /** The report is made only when a page asks for it. */
  publish(report: () => Report | null): void {
    this.latest = report;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      for (const listener of this.listeners) listener.write("data: changed\n\n");
    }, NOTIFY_MILLISECONDS);
  }
}
