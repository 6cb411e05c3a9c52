using System.CommandLine;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

internal static class RunCommand
{
    public static Option<string> ModelOption { get; } = new("--model")
    {
        Description = "A model's name (default, classical, or your own), digest or file.",
        HelpName = "MODEL",
        DefaultValueFactory = _ => "default",
    };

    public static Option<bool> ReplaceOption { get; } = new("--replace")
    {
        Description = "Go on although --out holds results that this run would not make again, and remove them.",
    };

    public static Verb Create(StartSilo startSilo)
    {
        var input = RequestOptions.Inputs("Frames' files, or folders of them, of any depth; or az://CONTAINER/PREFIX.");
        var output = new Option<string>("--out") { Description = "The result folder.", HelpName = "DIR", Required = true };
        var compareWith = new Option<string?>("--compare-with") { Description = "Report how the result differs from the earlier one in this folder.", HelpName = "DIR" };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be done and why, and write nothing." };
        var detach = new Option<bool>("--detach") { Description = "Return at once, and leave the run to the cluster, or to a background process of this machine." };
        var child = new Option<bool>(BackgroundProcess.ChildFlag) { Hidden = true };

        return new Verb("run", "Trace the layers in radar frames and join them into transects. The same command resumes a stopped run.", "icepipe run 2012_Greenland_P3/CSARP_qlook --out results")
        {
            input, output, ModelOption, compareWith, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls, ReplaceOption, dryRun, detach, child,
        }.WithRequestOptions().Does(async call =>
        {
            var request = RequestOptions.Read(call, call.Get(input), call.Get(output), call.Get(ModelOption)) with
            {
                CompareWith = call.Get(compareWith),
                Replace = call.Get(ReplaceOption),
                CommandLine = call.CommandText,
            };
            if (await ClusterCampaigns.ForAsync(call) is { } cluster)
            {
                return call.Get(dryRun) ? Answer(call, await cluster.DryRunAsync(request)) : await cluster.RunAsync(request, call.Get(detach));
            }

            var campaigns = LocalCampaigns.For(call);
            if (call.Get(dryRun))
            {
                return await DryRunAsync(call, request, campaigns);
            }

            if (call.Get(detach))
            {
                RequireFrames(request, campaigns);
                return await BackgroundProcess.StartAsync(call, campaigns);
            }

            return await new ForegroundRun(call, campaigns, startSilo) { Submitted = call.Get(child) ? status => BackgroundProcess.Greet(call, status) : null }.RunAsync(request);
        });
    }

    private static async Task<int> DryRunAsync(Invocation call, CampaignRequest request, LocalCampaigns campaigns)
    {
        var dryRun = new DryRun(Planner.Make(request, campaigns.Store.Location), campaigns.Store);
        DryRunReport report;
        using (var bar = call.Progress())
        {
            report = await Task.Run(() => dryRun.ReportAsync((done, total) => bar.Report("Examining", done, total), call.Cancellation));
        }

        return Answer(call, report);
    }

    private static int Answer(Invocation call, DryRunReport report) => call.Answer(report, Summaries.Of(report));

    // Nobody will be watching when a detached run finds the input empty.
    private static void RequireFrames(CampaignRequest request, LocalCampaigns campaigns)
    {
        var walk = new InputWalk(Planner.Make(request, campaigns.Store.Location).Request, campaigns.Store.Location);
        if (!walk.Files().Any(file => file.SkipCause is null))
        {
            throw walk.NoFrames(new SkippedFiles());
        }
    }
}
