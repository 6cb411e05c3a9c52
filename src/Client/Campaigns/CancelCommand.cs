using IcePipeline.Client.Commands;

namespace IcePipeline.Client.Campaigns;

internal static class CancelCommand
{
    public static Verb Create()
    {
        var campaign = LocalCampaigns.CampaignArgument();
        return new Verb("cancel", "Stop a running campaign. Its finished frames are kept.", "icepipe cancel results") { campaign, LocalCampaigns.StoreOption }
            .Does(async call =>
            {
                var campaigns = LocalCampaigns.For(call);
                var record = await campaigns.FindAsync(call.Get(campaign));
                var status = await campaigns.CancelAsync(record, call.Cancellation);
                return call.Answer(status, [.. record.Status.Running ? Array.Empty<string>() : ["It was not running."], .. Summaries.Of(status, campaigns)]);
            });
    }
}
