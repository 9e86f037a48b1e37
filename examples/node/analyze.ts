// From a CSV file to a threshold-response curve. Usage: node target/analyze.js HOST:PORT simulated-trial.csv
import { readFileSync } from "node:fs";
import { credentials, Metadata } from "@grpc/grpc-js";
import { parse } from "csv-parse/sync";
import { AnalysisResult, AnalysisServiceClient, AnalyzeRequest, AnalyzeResponse } from "./generated/limen/v1/analysis";
import { Column } from "./generated/limen/v1/data";
import { estimatorToJSON, pointStatusToJSON } from "./generated/limen/v1/estimate";

const CATEGORICAL: ReadonlySet<string> = new Set(["arm", "sex"]);

/** Blanks are listed in missingRows. A typo becomes NaN, which the server refuses by row. */
function toColumn(name: string, cells: string[]): Column {
  const missingRows = cells.flatMap((cell, row) => (cell === "" ? [row] : []));
  if (!CATEGORICAL.has(name)) {
    return { name, missingRows, numbers: { values: cells.map(Number) } };
  }
  const labels = [...new Set(cells.filter((cell) => cell !== ""))];
  return { name, missingRows, categories: { labels, codes: cells.map((cell) => Math.max(0, labels.indexOf(cell))) } };
}

function print(result: AnalysisResult): void {
  result.notices.forEach((notice) => console.error(`warning: ${notice.message}`));
  console.log("estimator,threshold,estimate,standard_error,band_lower,band_upper,status");
  for (const curve of result.curves) {
    const estimator = estimatorToJSON(curve.estimator).replace("ESTIMATOR_", "").toLowerCase();
    for (const { threshold, risk, status } of curve.inference?.points ?? []) {
      const numbers = [threshold, risk?.estimate, risk?.standardError, risk?.bandLower, risk?.bandUpper];
      console.log([estimator, ...numbers, pointStatusToJSON(status).replace("POINT_STATUS_", "")].join(","));
    }
  }
}

async function main(address: string, path: string): Promise<void> {
  const [header, ...rows]: string[][] = parse(readFileSync(path));
  const request = AnalyzeRequest.fromPartial({
    table: { columns: header.map((name, c) => toColumn(name, rows.map((row) => row[c]))) },
    roles: { markers: ["titer"], outcome: "infection", covariates: ["age", "sex", "high_risk"] },
    options: { thresholds: [10, 100, 300], where: [{ column: "arm", value: "vaccine" }] },
  });
  const metadata = new Metadata();
  if (process.env.LIMEN_TOKEN) {
    metadata.set("authorization", `Bearer ${process.env.LIMEN_TOKEN}`);
  }
  const client = new AnalysisServiceClient(address, credentials.createInsecure());
  try {
    for await (const event of client.analyze(request, metadata) as AsyncIterable<AnalyzeResponse>) {
      if (event.progress) {
        console.error(`${Math.round(100 * event.progress.fraction)}% ${event.progress.stage}`);
      } else if (event.result) {
        print(event.result);
      }
    }
  } finally {
    client.close();
  }
}

const [address, path] = process.argv.slice(2);
(path ? main(address, path) : Promise.reject(new Error("usage: analyze.js HOST:PORT FILE"))).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
