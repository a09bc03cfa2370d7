import type { Bag, Component, Container, Rule } from "./container";
import { deprecated, logFailure, logger, notifyMonitors } from "./logging";
import type { Registry } from "./registry";
import type { Variables } from "./variables";

type Role = "condition" | "action";

function isThenable(value: unknown): boolean {
  return typeof value === "object" && typeof (value as Bag | null)?.then === "function";
}

function isPlainObject(value: unknown): boolean {
  if (Object.prototype.toString.call(value) !== "[object Object]") return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function createEvent(detail: unknown, $type: string, rule: Rule): Bag {
  const base = isPlainObject(detail) ? { ...(detail as Bag) } : detail || {};
  const event = Object.assign(base, { $type, $rule: { id: rule.id, name: rule.name } }) as Bag;
  if (!Object.prototype.hasOwnProperty.call(event, "type")) {
    Object.defineProperty(event, "type", {
      get() {
        deprecated("event.type", "event.$type");
        return event.$type;
      },
    });
  }
  return event;
}

function withTimeout(role: Role, component: Component, result: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const seconds = Number(component.timeout) / 1000;
    const late = `A timeout occurred because the ${role} took longer than ${seconds} seconds to complete. `;
    const timer = setTimeout(() => reject(new Error(late)), component.timeout);
    void Promise.resolve(result)
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}

function asError(reason: unknown): unknown {
  if (!reason) return new Error("The extension triggered an error, but no error information was provided.");
  if (reason instanceof Error) return reason;
  return new Error(typeof reason === "object" ? JSON.stringify(reason) : String(reason));
}

/** Listens for the rules' events, and runs their conditions and actions. */
export class Rules {
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly container: Container,
    private readonly registry: Registry,
    private readonly variables: Variables,
  ) {}

  start(): void {
    // Triggers wait until every event module has been called.
    let early: (() => void)[] | undefined = [];
    const pairs = (this.container.rules ?? []).flatMap((rule) => (rule.events ?? []).map((event) => ({ rule, event })));
    pairs.sort((a, b) => Number(a.event.ruleOrder) - Number(b.event.ruleOrder));
    for (const { rule, event } of pairs) {
      const entry = this.registry.entries.get(event.modulePath);
      const trigger = (detail: unknown): void => {
        // The copy is made now, since a module may reuse its object for the next trigger.
        const fired = createEvent(detail, `${entry?.extension}.${entry?.definition.name}`, rule);
        const fire = (): void => this.fire(rule, fired);
        if (early) early.push(fire);
        else fire();
      };
      try {
        this.registry.functionOf(event.modulePath)(this.variables.replace(event.settings ?? {}, null), trigger);
      } catch (error) {
        this.logFailure(rule, event, error);
      }
    }
    const waiting = early;
    early = undefined;
    waiting.forEach((fire) => fire());
  }

  private fire(rule: Rule, event: Bag): void {
    notifyMonitors("ruleTriggered", { rule });
    if (this.container.property.settings.ruleComponentSequencingEnabled) {
      // A monitor that throws must not stop the rules behind it.
      this.queue = this.queue.then(() => this.runInSequence(rule, event)).catch(() => undefined);
    } else {
      this.runAtOnce(rule, event);
    }
  }

  private runAtOnce(rule: Rule, event: Bag): void {
    for (const [role, component] of this.steps(rule)) {
      try {
        const result = this.call(component, event);
        if (role === "condition" && isThenable(result)) {
          throw new Error(
            "Rule component sequencing must be enabled on the property for this condition to function properly.",
          );
        }
        if (role === "condition" && !this.isMet(rule, component, result)) return;
      } catch (error) {
        return this.fail(rule, role, component, error);
      }
    }
    this.complete(rule);
  }

  private async runInSequence(rule: Rule, event: Bag): Promise<void> {
    for (const [role, component] of this.steps(rule)) {
      try {
        const result = this.call(component, event);
        const settled = await (role === "condition" || component.delayNext
          ? withTimeout(role, component, result)
          : undefined);
        if (role === "condition" && !this.isMet(rule, component, settled)) return;
      } catch (error) {
        return this.fail(rule, role, component, asError(error));
      }
    }
    this.complete(rule);
  }

  private steps(rule: Rule): [Role, Component][] {
    const as = (role: Role, components: Component[] = []): [Role, Component][] =>
      components.map((each) => [role, each]);
    return [...as("condition", rule.conditions), ...as("action", rule.actions)];
  }

  private call(component: Component, event: Bag): unknown {
    return this.registry.functionOf(component.modulePath)(
      this.variables.replace(component.settings ?? {}, event),
      event,
    );
  }

  private isMet(rule: Rule, condition: Component, result: unknown): boolean {
    if (Boolean(result) !== Boolean(condition.negate)) return true;
    logger.log(`Condition "${this.registry.displayName(condition.modulePath)}" for rule "${rule.name}" was not met.`);
    notifyMonitors("ruleConditionFailed", { rule, condition });
    return false;
  }

  private fail(rule: Rule, role: Role, component: Component, error: unknown): void {
    this.logFailure(rule, component, error);
    notifyMonitors(role === "condition" ? "ruleConditionFailed" : "ruleActionFailed", { rule, [role]: component });
  }

  private logFailure(rule: Rule, component: Component, error: unknown): void {
    logFailure(
      `Failed to execute "${this.registry.displayName(component.modulePath)}" for "${rule.name}" rule.`,
      error,
      rule,
    );
  }

  private complete(rule: Rule): void {
    logger.log(`Rule "${rule.name}" fired.`);
    notifyMonitors("ruleCompleted", { rule });
  }
}
