using System.CommandLine;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Schedules;

internal static class RunNowCommand
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    public static Verb Create(StartSilo startSilo)
    {
        var name = ScheduleCommand.NameArgument();
        var replace = new Option<bool>("--replace") { Description = "Go on although the input has lost frames that the latest result has." };
        return new Verb("run-now", "Take a tick now, and wait for its run. With nothing new, nothing runs.", "icepipe schedule run-now greenland")
        {
            name, replace, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            var client = await ScheduleClient.ForAsync(call);
            var before = (await client.OrderAsync(new(call.Get(replace) ? ScheduleAction.AskToReplace : ScheduleAction.Ask, call.Get(name))))[0];
            await using var silo = client.Cluster is null ? await startSilo(LocalCampaigns.For(call).Store, call.Cancellation) : null;
            var grains = silo?.Grains ?? client.Cluster!.Grains;
            var after = await FollowAsync(call, client, grains.GetGrain<IScheduleGrain>(before.Name), before.Name);
            if (after.Error is not null)
            {
                throw Losses.IsRefusal(after.Error) ? UnusableInputException.Relayed(after.Error) : new CommandFailedException(after.Error);
            }

            var report = after.Runs > before.Runs ? await new IcePipelineClient(grains).FetchReportAsync(CampaignRecord.IdOf(after.Latest!), call.Cancellation) : null;
            return call.Answer(
                new { Ran = report is not null, Schedule = after, Report = report },
                report is null ? [$"Nothing is new: {after.Latest} is up to date."] : Summaries.Of(report, after.Latest!),
                report is { Frames.Quarantined: > 0 } ? ExitCode.Quarantined : ExitCode.Done);
        });
    }

    private static async Task<ScheduleView> FollowAsync(Invocation call, ScheduleClient client, IScheduleGrain grain, string name)
    {
        using var bar = call.Progress();
        while (true)
        {
            var schedule = (await client.OrderAsync(new(ScheduleAction.Show, name)))[0];
            if (schedule is { Asked: false, State: not (ScheduleState.Running or ScheduleState.Interrupted) })
            {
                return schedule;
            }

            if (await IcePipelineClient.WithRetriesAsync(grain.WakeAsync, call.Cancellation) is { } trouble)
            {
                throw new CommandFailedException(trouble);
            }

            if (schedule.Campaign is { Running: true } status)
            {
                bar.Report($"{status.Phase}", Summaries.Done(status.Frames), status.Frames.Submitted);
            }

            await Task.Delay(PollInterval, call.Cancellation);
        }
    }
}
