using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Training;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

internal static class CancelCommand
{
    public static Verb Create()
    {
        var campaign = LocalCampaigns.CampaignArgument();
        return new Verb("cancel", "Stop a running campaign or training job. Its finished work is kept.", "icepipe cancel results") { campaign, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }
            .Does(async call =>
            {
                var cluster = await ClusterCampaigns.ForAsync(call);
                if (await new TrainingClient(call, cluster?.Connection).CancelAsync(call.Get(campaign)) is { } exitCode)
                {
                    return exitCode;
                }

                if (cluster is not null)
                {
                    var before = await cluster.FindAsync(call.Get(campaign));
                    return Answer(call, before, await cluster.Connection.Client.CancelAsync(before.Campaign, call.Cancellation), cluster.Hint);
                }

                var campaigns = LocalCampaigns.For(call);
                var record = await campaigns.FindAsync(call.Get(campaign));
                return Answer(call, record.Status, await campaigns.CancelAsync(record, call.Cancellation), campaigns.Hint);
            });
    }

    private static int Answer(Invocation call, CampaignStatus before, CampaignStatus now, Func<string, string, string> hint) =>
        call.Answer(now, [.. before.Running ? Array.Empty<string>() : ["It was not running."], .. Summaries.Of(now, hint)]);
}
