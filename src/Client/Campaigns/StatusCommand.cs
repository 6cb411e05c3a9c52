using System.CommandLine;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Training;
using IcePipeline.Contracts;
using IcePipeline.Plans;

namespace IcePipeline.Client.Campaigns;

internal static class StatusCommand
{
    private const int MaxListed = 20;

    public static Verb Create()
    {
        var campaign = LocalCampaigns.CampaignArgument();
        campaign.Arity = ArgumentArity.ZeroOrOne;
        return new Verb("status", "Show how far a campaign has come, or list the campaigns.", "icepipe status results") { campaign, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }
            .Does(async call =>
            {
                var name = call.Get(campaign);
                if (await ClusterCampaigns.ForAsync(call) is { Connection: var connection } cluster)
                {
                    return name is null
                        ? List(call, await connection.Client.ListAsync(call.Cancellation), connection.Facts.Store, connection.Facts.Silos)
                        : await ClusterJobs.AnswerAsync(call, connection, name, cancel: false) ?? Show(call, await cluster.FindAsync(name), cluster.Hint);
                }

                var campaigns = LocalCampaigns.For(call);
                return name is null
                    ? List(call, await campaigns.Store.ListCampaignsAsync(), campaigns.Store.Location, [])
                    : Show(call, (await campaigns.FindAsync(name)).Status, campaigns.Hint);
            });
    }

    private static int Show(Invocation call, CampaignStatus status, Func<string, string, string> hint) => call.Answer(status, Summaries.Of(status, hint));

    private static int List(Invocation call, IReadOnlyList<CampaignStatus> all, string store, string[] silos) => call.Answer(
        new { Store = store, Campaigns = all, Silos = silos },
        [
            .. all.Where((status, index) => status.Running || index < MaxListed).Select(Summaries.Line),
            $"{Wording.Count(all.Count, "campaign")} in the store {store}{(all.Count > MaxListed ? "; --json lists them all" : "")}.",
            .. silos.Length > 0 ? [$"{Wording.Count(silos.Length, "silo")}: {string.Join(", ", silos)}"] : Array.Empty<string>(),
        ]);
}
