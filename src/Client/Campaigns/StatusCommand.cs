using System.CommandLine;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Training;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

internal static class StatusCommand
{
    private const int MaxListed = 20;

    public static Verb Create()
    {
        var campaign = LocalCampaigns.CampaignArgument();
        campaign.Arity = ArgumentArity.ZeroOrOne;
        return new Verb("status", "Show how far a campaign or training job has come, or list them all.", "icepipe status results") { campaign, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }
            .Does(async call =>
            {
                var (name, cluster) = (call.Get(campaign), await ClusterCampaigns.ForAsync(call));
                var jobs = new TrainingClient(call, cluster?.Connection);
                if (name is not null && await jobs.ShowAsync(name) is { } exitCode)
                {
                    return exitCode;
                }

                if (cluster is { Connection: var connection })
                {
                    return name is null
                        ? List(call, await connection.Client.ListAsync(call.Cancellation), await jobs.ListAsync(), connection.Facts.Store, connection.Facts.Silos)
                        : Show(call, await cluster.FindAsync(name), cluster.Hint);
                }

                var campaigns = LocalCampaigns.For(call);
                return name is null
                    ? List(call, await campaigns.Store.ListCampaignsAsync(), await jobs.ListAsync(), campaigns.Store.Location, [])
                    : Show(call, (await campaigns.FindAsync(name)).Status, campaigns.Hint);
            });
    }

    private static int Show(Invocation call, CampaignStatus status, Func<string, string, string> hint) => call.Answer(status, Summaries.Of(status, hint));

    private static int List(Invocation call, IReadOnlyList<CampaignStatus> all, JobSummary[] jobs, string store, string[] silos) => call.Answer(
        new { Store = store, Campaigns = all, Jobs = jobs, Silos = silos },
        [
            .. all.Where((status, index) => status.Running || index < MaxListed).Select(Summaries.Line),
            .. jobs.Where((job, index) => job.Running || index < MaxListed).Select(TrainingClient.Line),
            $"{Words.Count(all.Count, "campaign")}{(jobs.Length > 0 ? $" and {Words.Count(jobs.Length, "training job")}" : "")} in the store {store}"
                + $"{(Math.Max(all.Count, jobs.Length) > MaxListed ? "; --json lists them all" : "")}.",
            .. silos.Length > 0 ? [$"{Words.Count(silos.Length, "silo")}: {string.Join(", ", silos)}"] : Array.Empty<string>(),
        ]);
}
