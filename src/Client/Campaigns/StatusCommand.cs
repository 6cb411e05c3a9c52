using System.CommandLine;
using IcePipeline.Client.Commands;

namespace IcePipeline.Client.Campaigns;

internal static class StatusCommand
{
    private const int MaxListed = 20;

    public static Verb Create()
    {
        var campaign = LocalCampaigns.CampaignArgument();
        campaign.Arity = ArgumentArity.ZeroOrOne;
        return new Verb("status", "Show how far a campaign has come, or list the campaigns.", "icepipe status results") { campaign, LocalCampaigns.StoreOption }
            .Does(async call =>
            {
                var campaigns = LocalCampaigns.For(call);
                if (call.Get(campaign) is { } name)
                {
                    var status = (await campaigns.FindAsync(name)).Status;
                    return call.Answer(status, Summaries.Of(status, campaigns));
                }

                var all = await campaigns.ListAsync();
                return call.Answer(
                    new { Store = campaigns.Store.Location, Campaigns = all },
                    [
                        .. all.Where((status, index) => status.Running || index < MaxListed).Select(Summaries.Line),
                        $"{Wording.Count(all.Count, "campaign")} in the store {campaigns.Store.Location}{(all.Count > MaxListed ? "; --json lists them all" : "")}.",
                    ]);
            });
    }
}
