import { Duration, TimeZone, Validations } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { ContextAttribute, Schedule, ScheduleExpression, ScheduleTargetInput } from "aws-cdk-lib/aws-scheduler";
import { LambdaInvoke } from "aws-cdk-lib/aws-scheduler-targets";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { DEFAULT_SETTINGS } from "../lib/core/settings.ts";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { TREASURY_TIME_ZONE } from "../lib/values/dates.ts";
import type { Config } from "./config.ts";
import { constructId } from "./names.ts";
import type { Functions } from "./winnow-function.ts";

interface Timing {
  readonly schedule: ScheduleExpression;
  /** The function's event is this object with `scheduledTime` added. The event may be delivered twice. */
  readonly input?: object;
}

function timetable({ yearEnd, settings }: Config): Partial<Record<FunctionName, Timing>> {
  const timeZone = TimeZone.of(String(settings.timeZone ?? DEFAULT_SETTINGS.timeZone));
  return {
    sweep: { schedule: ScheduleExpression.rate(Duration.minutes(5)) },
    // This schedule fires every day. The function knows the holidays, and which definitions are due.
    "due-extracts": {
      schedule: ScheduleExpression.cron({ hour: "3", minute: "0", timeZone: TimeZone.of(TREASURY_TIME_ZONE) }),
    },
    ...(yearEnd && {
      "year-end": {
        schedule: ScheduleExpression.cron({ ...dayAfter(yearEnd), hour: "3", minute: "0", timeZone }),
        input: { lastDay: yearEnd },
      },
    }),
  };
}

function dayAfter(monthDay: string): { month: string; day: string } {
  const next = new Date(Date.parse(`2027-${monthDay}`) + Duration.days(1).toMilliseconds());
  return { month: String(next.getUTCMonth() + 1), day: String(next.getUTCDate()) };
}

export class Schedules extends Construct {
  constructor(scope: Construct, id: string, functions: Functions, config: Config, deadLetterQueue: IQueue) {
    super(scope, id);
    const role = new Role(this, "Role", { assumedBy: new ServicePrincipal("scheduler.amazonaws.com") });
    Validations.of(role).acknowledge({ id: "AwsSolutions-IAM5", reason: "The wildcards are our functions' versions." });

    for (const [name, timing] of Object.entries(timetable(config))) {
      const input = ScheduleTargetInput.fromObject({ ...timing.input, scheduledTime: ContextAttribute.scheduledTime });
      const target = new LambdaInvoke(functions[name as FunctionName], { role, input, deadLetterQueue });
      new Schedule(this, constructId(name), { schedule: timing.schedule, target });
    }
  }
}
