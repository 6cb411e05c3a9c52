using System.CommandLine;
using IcePipeline.Campaigns.Handover;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;

namespace IcePipeline.Client.Campaigns;

internal static class RemakeCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var result = new Argument<string>("RESULT") { Description = "A result folder, wherever it was made." };
        var frames = new Argument<string[]>("FRAMES") { Description = "Where its frames are now. [default: where they were]", Arity = ArgumentArity.ZeroOrMore };
        var output = new Option<string?>("--out") { Description = "Another folder for the new result, which is then compared with RESULT. [default: RESULT itself]", HelpName = "DIR" };
        return new Verb("remake", "Make a result again from its frames, with the model, settings, side inputs and corrections that its folder holds.", "icepipe remake results 2012_Greenland_P3 --out again")
        {
            result, frames, output, RunCommand.ReplaceOption, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls,
        }.Does(async call =>
        {
            var cluster = await ClusterCampaigns.ForAsync(call);
            var store = cluster?.Connection.Store ?? LocalCampaigns.For(call).Store;
            var request = await new ReceivedResult(call.Get(result)).RemakeAsync(store, call.Get(frames), call.Get(output)) with { Replace = call.Get(RunCommand.ReplaceOption) };
            return cluster is null ? await new ForegroundRun(call, LocalCampaigns.For(call), startSilo).RunAsync(request) : await cluster.RunAsync(request, detach: false);
        });
    }
}
