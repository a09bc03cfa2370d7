// Penpal 4, the protocol between a view and its host.

export type Methods = Record<string, (...args: never[]) => unknown>;

interface Message {
  penpal?: "handshake" | "handshake-reply" | "call" | "reply";
  id?: number;
  methodName?: string;
  methodNames?: string[];
  args?: unknown[];
  resolution?: "fulfilled" | "rejected";
  returnValue?: unknown;
  returnValueIsError?: boolean;
}

/** One end of a connection. */
export class Channel {
  private readonly waiting = new Map<number | undefined, (reply: Message) => void>();
  private lastId = 0;
  private readonly listening = new AbortController();

  /** origin is the peer's, or "*" for a view, which trusts its parent. */
  constructor(
    private readonly peer: () => Window | null,
    private readonly origin: string,
    private readonly methods: Methods,
    private readonly onConnect: () => void,
  ) {
    addEventListener("message", (event) => this.receive(event), { signal: this.listening.signal });
  }

  greet(penpal: "handshake" | "handshake-reply"): void {
    this.post({ penpal, methodNames: Object.keys(this.methods) });
  }

  async call(methodName: string, ...args: unknown[]): Promise<unknown> {
    this.lastId += 1;
    const id = this.lastId;
    const reply = await new Promise<Message>((resolve) => {
      this.waiting.set(id, resolve);
      this.post({ penpal: "call", id, methodName, args });
    });
    this.waiting.delete(id);
    if (reply.resolution === "fulfilled") return reply.returnValue;
    throw reply.returnValueIsError ? Object.assign(new Error(), reply.returnValue) : reply.returnValue;
  }

  close(): void {
    this.listening.abort();
  }

  private receive({ source, origin, data }: MessageEvent<Message | null>): void {
    const isFromPeer = source === this.peer() && (this.origin === "*" || origin === this.origin);
    if (!isFromPeer) return;
    switch (data?.penpal) {
      case "handshake":
        this.greet("handshake-reply");
        this.onConnect();
        break;
      case "handshake-reply":
        this.onConnect();
        break;
      case "call":
        void this.answer(data);
        break;
      case "reply":
        this.waiting.get(data.id)?.(data);
        break;
    }
  }

  private async answer({ id, methodName = "", args = [] }: Message): Promise<void> {
    if (!Object.hasOwn(this.methods, methodName)) return;
    try {
      const returnValue = await this.methods[methodName]?.(...(args as never[]));
      this.post({ penpal: "reply", id, resolution: "fulfilled", returnValue });
    } catch (error) {
      const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
      const returnValue = { name, message, stack };
      this.post({ penpal: "reply", id, resolution: "rejected", returnValue, returnValueIsError: true });
    }
  }

  private post(message: Message): void {
    this.peer()?.postMessage(message, this.origin);
  }
}
