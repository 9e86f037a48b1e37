// What the page reads of the gateway's replies. /v1/openapi.json has them whole.

interface Problem { detail: string; reason: string; option?: string; column?: string }
interface Notice { code: string; message: string }
interface OptionInfo { key: string; topic: string; help: string; placeholder: string; form: string; unit: string; choices: string[] }
interface GatewayInfo { max_upload_bytes: string; front_door: { jobs?: object }; options: OptionInfo[] }
interface InspectedColumn { name: string; label: string; type: string; blanks: number; values: string; suspicions: string[] }
interface InspectedFile { name: string; alias: string; rows: number; columns: InspectedColumn[]; notices: Notice[] }
interface Inspection { files: InspectedFile[]; plan: { name: string; values: string[] }[] }
interface Stratum { label: string; rows: number; sampled: number; weight: number }
interface Validation {
  summary: string[];
  check: { notices: Notice[]; samples: { marker: string; group: string; design?: { strata: Stratum[] } }[] };
}
interface Progress { stage: string; fraction: number }
interface FileEvent { progress?: Progress; file?: { name: string; content: string }; problem?: Problem }
interface Job { id: string; state: string; done: boolean; create_time: string; progress?: Progress; error?: { message: string } }
type Plan = Record<string, string | string[] | boolean>;
