// Penpal 4, the protocol between a view and its host.

export type Methods = Record<string, (...args: never[]) => unknown>;

interface Message {
  penpal?: "handshake" | "handshake-reply" | "call" | "reply";
  id?: number;
  methodName?: string;
  args?: never[];
  resolution?: "fulfilled" | "rejected";
  returnValue?: unknown;
  returnValueIsError?: boolean;
}

/** One end of a connection. */
export class Channel {
  private readonly waiting = new Map<number, (reply: Message) => void>();
  private lastId = 0;
  private readonly listening = new AbortController();

  /** origin is the peer's, or "*" for a view, which trusts its parent. */
  constructor(
    private readonly peer: () => Window | null,
    private readonly origin: string,
    private readonly methods: Methods,
    connected: () => void,
  ) {
    addEventListener(
      "message",
      (event: MessageEvent<Message | null>) => {
        const message = event.data;
        if (event.source !== peer() || (origin !== "*" && event.origin !== origin) || !message?.penpal) return;
        if (message.penpal === "handshake") this.greet("handshake-reply");
        if (message.penpal === "call") void this.answer(message);
        else if (message.penpal === "reply") this.waiting.get(message.id ?? 0)?.(message);
        else connected();
      },
      { signal: this.listening.signal },
    );
  }

  greet(penpal: "handshake" | "handshake-reply"): void {
    this.post({ penpal, methodNames: Object.keys(this.methods) });
  }

  call(methodName: string, ...args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      this.waiting.set(id, ({ resolution, returnValue, returnValueIsError }) => {
        this.waiting.delete(id);
        (resolution === "fulfilled" ? resolve : reject)(
          returnValueIsError ? Object.assign(new Error(), returnValue) : returnValue,
        );
      });
      this.post({ penpal: "call", id, methodName, args });
    });
  }

  close(): void {
    this.listening.abort();
  }

  private async answer({ id, methodName = "", args = [] }: Message): Promise<void> {
    if (!Object.keys(this.methods).includes(methodName)) return;
    try {
      this.post({
        penpal: "reply",
        id,
        resolution: "fulfilled",
        returnValue: await this.methods[methodName]?.(...args),
      });
    } catch (error) {
      const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
      this.post({
        penpal: "reply",
        id,
        resolution: "rejected",
        returnValue: { name, message, stack },
        returnValueIsError: true,
      });
    }
  }

  private post(message: object): void {
    this.peer()?.postMessage(message, this.origin);
  }
}
