using System.CommandLine;
using IcePipeline.Campaigns.Schedules;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;

namespace IcePipeline.Client.Schedules;

internal static class ScheduleCommand
{
    public static Verb Create(StartSilo startSilo) => new("schedule", "Keep results up to date as models are promoted and frames arrive.", "icepipe schedule list")
    {
        Add(), List(), Remove(), RunNowCommand.Create(startSilo),
    };

    public static Argument<string> NameArgument() => new("NAME") { Description = "The schedule's name." };

    private static Verb Add()
    {
        var (name, input) = (NameArgument(), RequestOptions.Inputs("The frames to watch."));
        var output = new Option<string>("--out") { Description = $"The root, which gets a result folder for each model, and {LatestPointer.FileName}.", HelpName = "DIR", Required = true };
        var cron = new Option<string>("--cron") { Description = "When to look for changes, in UTC: minute, hour, day, month, weekday.", HelpName = "CRON", Required = true };
        var model = Options.WithDefault("--model", "default", "The model name to follow.");
        return new Verb("add", "Subscribe an input to a model's name.", "icepipe schedule add greenland 2012_Greenland_P3 --out results --cron \"0 2 * * *\"")
        {
            name, input, output, cron, model, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.WithRequestOptions().Does(async call =>
        {
            var (client, request) = (await ScheduleClient.ForAsync(call), RequestOptions.Read(call, call.Get(input), call.Get(output), call.Get(model)));
            var schedule = (await client.OrderAsync(new(ScheduleAction.Add, call.Get(name), call.Get(cron), request)))[0];
            var proviso = client.Cluster is null ? $", if 'icepipe serve' runs on this store. 'icepipe schedule run-now {schedule.Name}' needs no server" : "";
            return call.Answer(schedule, [$"Added '{schedule.Name}'. Its first tick is at {Time(schedule.NextTick)}{proviso}."]);
        });
    }

    private static Verb List() => new Verb("list", "List the schedules, with their states and failures.", "icepipe schedule list")
    {
        LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
    }.Does(async call =>
    {
        var schedules = await (await ScheduleClient.ForAsync(call)).OrderAsync(new(ScheduleAction.List));
        return call.Answer(new { Schedules = schedules }, schedules.Count == 0 ? ["There are no schedules."] :
        [
            .. TextTable.Lines([["name", "cron", "model", "state", "next tick", "runs", "latest"], .. schedules.Select(Row)]),
            .. schedules.Select(Note).OfType<string>(),
        ]);
    });

    private static Verb Remove()
    {
        var name = NameArgument();
        return new Verb("remove", "Remove a schedule. Its results stay.", "icepipe schedule remove greenland")
        {
            name, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            var schedule = (await (await ScheduleClient.ForAsync(call)).OrderAsync(new(ScheduleAction.Remove, call.Get(name))))[0];
            var going = schedule.Campaign is { Running: true } status ? $" Its campaign {status.Campaign} goes on unless you cancel it." : "";
            return call.Answer(schedule, [$"Removed '{schedule.Name}'. The results in {schedule.Request.Output} stay.{going}"]);
        });
    }

    private static string Time(DateTimeOffset moment) => $"{moment.UtcDateTime:yyyy-MM-dd HH:mm}Z";

    private static string[] Row(ScheduleView schedule) =>
        [schedule.Name, schedule.Cron, schedule.Request.Model, schedule.State.ToString().ToLowerInvariant(), Time(schedule.NextTick), $"{schedule.Runs}", schedule.Latest ?? "none"];

    private static string? Note(ScheduleView schedule) =>
        schedule.Campaign is { } status ? $"{schedule.Name}: campaign {status.Campaign}, {Summaries.Done(status.Frames):N0} of {Words.Count(status.Frames.Submitted, "frame")} done."
        : schedule.Error is not null ? $"{schedule.Name} failed, and is tried again at its next tick: {schedule.Error}"
        : null;
}
