using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Training;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Client.Campaigns;

internal static class RetryCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var campaign = LocalCampaigns.CampaignArgument();
        return new Verb("retry", "Run a campaign again with the model and settings it had, trying its quarantined frames anew; or resume a training job.", "icepipe retry results")
        {
            campaign, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls, ClusterFlags.Detach,
        }.Does(async call =>
        {
            var cluster = await ClusterCampaigns.ForAsync(call);
            if (await new TrainingClient(call, cluster?.Connection).RetryAsync(call.Get(campaign), startSilo) is { } exitCode)
            {
                return exitCode;
            }

            if (cluster is not null)
            {
                var last = await cluster.FindAsync(call.Get(campaign));
                return await cluster.AttendAsync(await cluster.Connection.Client.RetryAsync(last.Campaign, call.Cancellation), call.Get(ClusterFlags.Detach));
            }

            var campaigns = LocalCampaigns.For(call);
            var status = (await campaigns.FindAsync(call.Get(campaign))).Status;
            if (status.Received)
            {
                throw new UnusableInputException($"{status.Output} was not made with this store. 'icepipe remake {MessageText.Quoted(status.Output)} FRAMES' makes it again.");
            }

            return Locations.IsFolder(status.Input) || Locations.IsFile(status.Input)
                ? await new ForegroundRun(call, campaigns, startSilo).RunAsync(status.Output, status.Output, client => client.RetryAsync(status.Campaign))
                : throw new UnusableInputException($"{status.Input}: the campaign's input is no longer there. If it moved, give its new place to 'icepipe run'.");
        });
    }
}
