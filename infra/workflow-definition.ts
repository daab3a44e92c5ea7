import { Duration } from "aws-cdk-lib";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import * as sfn from "aws-cdk-lib/aws-stepfunctions";
import { LambdaInvoke } from "aws-cdk-lib/aws-stepfunctions-tasks";
import type { Construct } from "constructs";
import { FUNCTIONS, type FunctionName } from "../shared/workflow/functions.ts";

/** A second attempt would meet the same inputs and give the same answer. */
const FINAL_ERRORS = ["InputError", "MissingInputError", "NoPlanError", "OutOfTimeError", "VerificationError"];
const TIMEOUTS = ["States.Timeout", "Sandbox.Timedout"];
/** Lambda did not run the function at all. CDK's default list leaves out throttling. */
const SERVICE_ERRORS = [
  "Lambda.TooManyRequestsException",
  "Lambda.ServiceException",
  "Lambda.AWSLambdaException",
  "Lambda.SdkClientException",
  "Lambda.ClientExecutionTimeoutException",
];
/** Lambda's own timeout should fire first; this covers a cold start and an answer that is lost. */
const TASK_TIMEOUT_MARGIN_SECONDS = 30;
const LOOK_AGAIN_AFTER = Duration.minutes(5);
const MAP_CONCURRENCY = 10;

/** Who asked for what. `$$.Execution.Input` is read only outside the Maps. */
const START = {
  "request.$": "$$.Execution.Input",
  "runId.$": "$$.Execution.Name",
  "requestedAt.$": "$$.Execution.StartTime",
};

/** The one workflow, for AWS and for the local runner. Returns its first state. */
export function defineWorkflow(scope: Construct, functions: Record<FunctionName, IFunction>): sfn.IChainable {
  const task = (id: string, name: FunctionName, payload?: Record<string, string>, final: string[] = []): LambdaInvoke =>
    withRetries(
      new LambdaInvoke(scope, id, {
        lambdaFunction: functions[name],
        payload: payload && sfn.TaskInput.fromObject(payload),
        payloadResponseOnly: true,
        retryOnServiceExceptions: false,
        taskTimeout: sfn.Timeout.duration(
          Duration.seconds(FUNCTIONS[name].timeoutSeconds + TASK_TIMEOUT_MARGIN_SECONDS),
        ),
      }),
      final,
    );

  const alert = task("Alert", "alert", { ...START, "failure.$": "$.failure" });
  alert.next(new sfn.Fail(scope, "Failed", { errorPath: "$.error", causePath: "$.cause" }));

  /** The error is filed under the state's name, which is how the alert knows where the run stopped. */
  const alerting = <State extends LambdaInvoke | sfn.Map>(state: State, next: sfn.State = alert): State => {
    const resultPath = `$.failure.${state.node.id}`;
    // States.ALL does not match an oversized payload.
    state.addCatch(next, { errors: ["States.DataLimitExceeded"], resultPath });
    state.addCatch(next, { resultPath });
    return state;
  };
  const step = (...args: Parameters<typeof task>): LambdaInvoke => alerting(task(...args));

  /** Each item leaves its result in the store, so the payload does not grow with the number of items. */
  const forEachBatch = (id: string, itemsPath: string, item: LambdaInvoke, onFailure?: sfn.State): sfn.Map =>
    alerting(
      new sfn.Map(scope, id, {
        itemsPath,
        itemSelector: { "run.$": "$.run", "batch.$": "$$.Map.Item.Value" },
        maxConcurrency: MAP_CONCURRENCY,
        resultPath: sfn.JsonPath.DISCARD,
      }).itemProcessor(item),
      onFailure,
    );

  const notify = step("Notify", "notify");
  const publish = step("Publish", "publish");
  // A verified plan does not wait for its risk figures: without them it is published, and Notify alerts.
  const assessBatch = task("AssessRiskBatch", "assess-risk", undefined, TIMEOUTS);
  const finish = step("AssemblePlan", "assemble-plan")
    .next(step("Verify", "verify"))
    .next(forEachBatch("AssessRisk", "$.riskBatches", assessBatch, publish))
    .next(publish)
    .next(notify);

  const publishPrices = step("PublishPrices", "publish-prices");
  publishPrices
    .next(forEachBatch("AggregatorBids", "$.bidBatches", task("AggregatorBidsBatch", "aggregator-bids")))
    .next(forEachBatch("Master", "$.branches", task("MasterBranch", "master")))
    .next(step("Subproblem", "subproblem"))
    .next(
      new sfn.Choice(scope, "Converged?")
        .when(sfn.Condition.booleanEquals("$.stopped", true), finish)
        .otherwise(publishPrices),
    );

  const ingest = step("Ingest", "ingest", START);
  const wait = new sfn.Wait(scope, "WaitForForecasts", { time: sfn.WaitTime.duration(LOOK_AGAIN_AFTER) });
  ingest.next(
    new sfn.Choice(scope, "Ready?")
      .when(sfn.Condition.stringEquals("$.inputs", "late"), wait.next(ingest))
      .when(sfn.Condition.stringEquals("$.inputs", "duplicate"), new sfn.Succeed(scope, "DuplicateTrigger"))
      .otherwise(publishPrices),
  );

  const isRestore = sfn.Condition.and(
    sfn.Condition.isPresent("$.action"),
    sfn.Condition.stringEquals("$.action", "restore"),
  );
  return new sfn.Choice(scope, "Restore?")
    .when(isRestore, step("Restore", "restore", START).next(notify))
    .otherwise(ingest);
}

/** The first retrier that matches decides, so the final errors never reach the catch-all. */
function withRetries(task: LambdaInvoke, final: string[]): LambdaInvoke {
  const backoff = { backoffRate: 2, jitterStrategy: sfn.JitterType.FULL };
  task.addRetry({ errors: [...FINAL_ERRORS, ...final], maxAttempts: 0 });
  task.addRetry({ errors: SERVICE_ERRORS, maxAttempts: 6, interval: Duration.seconds(2), ...backoff });
  // S3 and SNS faults, timeouts and running out of memory go by too many names to list.
  task.addRetry({ errors: [sfn.Errors.ALL], maxAttempts: 3, interval: Duration.seconds(15), ...backoff });
  return task;
}
