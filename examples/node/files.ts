// Sends a file as it is, and saves its report. Usage: node target/files.js HOST:PORT simulated-trial.csv report.html
import { createReadStream, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { Readable, Writable } from "node:stream";
import { credentials, Metadata } from "@grpc/grpc-js";
import { AnalyzeFilesRequest, AnalyzeFilesResponse, FileServiceClient } from "./generated/limen/v1/gateway";

const PLAN = {
  roles: { markers: ["titer"], outcome: "infection", covariates: ["age", "sex", "high_risk"] },
  options: { thresholds: [10, 100, 300], where: [{ column: "arm", value: "vaccine" }] },
};

/** A piece with a name begins a file, and those without one continue it. */
async function* requests(path: string): AsyncGenerator<AnalyzeFilesRequest> {
  yield AnalyzeFilesRequest.fromPartial({
    upload: { plan: PLAN, files: [{ name: basename(path) }] },
    outputs: { names: ["results.csv", "report.html"] },
  });
  for await (const content of createReadStream(path)) {
    yield AnalyzeFilesRequest.fromPartial({ upload: { files: [{ content }] } });
  }
}

async function receive(replies: AsyncIterable<AnalyzeFilesResponse>): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  let name = "";
  for await (const { event } of replies) {
    if (event?.progress) {
      console.error(`${Math.round(100 * event.progress.fraction)}% ${event.progress.stage}`);
    } else if (event?.result) {
      event.result.result?.notices.forEach((notice) => console.error(`warning: ${notice.message}`));
    } else if (event?.file) {
      name = event.file.name || name;
      files.set(name, Buffer.concat([files.get(name) ?? Buffer.alloc(0), event.file.content]));
    }
  }
  return files;
}

async function main(address: string, path: string, report: string): Promise<void> {
  const metadata = new Metadata();
  if (process.env.LIMEN_TOKEN) {
    metadata.set("authorization", `Bearer ${process.env.LIMEN_TOKEN}`);
  }
  const client = new FileServiceClient(address, credentials.createInsecure());
  try {
    const call = client.analyzeFiles(metadata);
    Readable.from(requests(path)).on("error", (error) => call.destroy(error)).pipe(call as Writable);
    const files = await receive(call);
    process.stdout.write(files.get("results.csv") ?? "");
    writeFileSync(report, files.get("report.html") ?? "");
  } finally {
    client.close();
  }
}

const [address, path, report] = process.argv.slice(2);
(report ? main(address, path, report) : Promise.reject(new Error("usage: files.js HOST:PORT FILE REPORT"))).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
