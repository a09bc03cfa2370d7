export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  file: string;
  line: number;
  column: number;
  message: string;
  hint: string;
  excerpt?: string;
}

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Calls a route under /api/. */
export async function api<Answer>(
  route: string,
  body?: unknown,
  method = body === undefined ? "GET" : "POST",
): Promise<Answer> {
  const response = await fetch(`/api/${route}`, { method, body: body === undefined ? null : JSON.stringify(body) });
  const answer: unknown = await response.json();
  if (!response.ok) throw new ApiError((answer as { error: string }).error, response.status);
  return answer as Answer;
}
