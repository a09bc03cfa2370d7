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
  signal?: AbortSignal,
): Promise<Answer> {
  let response: Response;
  try {
    response = await fetch(`/api/${route}`, { method, signal, body: body === undefined ? null : JSON.stringify(body) });
  } catch {
    throw new ApiError("pkg serve does not answer. Start it again.", 0);
  }
  const answer: unknown = await response.json();
  if (!response.ok) throw new ApiError((answer as { error: string }).error, response.status);
  return answer as Answer;
}
