using IcePipeline.Client.Commands;

namespace IcePipeline.Client.Campaigns;

internal static class RetryCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var campaign = LocalCampaigns.CampaignArgument();
        return new Verb("retry", "Run a campaign again with the model and settings it had, trying its quarantined frames anew.", "icepipe retry results")
        {
            campaign, LocalCampaigns.StoreOption,
        }.Does(async call =>
        {
            var campaigns = LocalCampaigns.For(call);
            var status = (await campaigns.FindAsync(call.Get(campaign))).Status;
            return Path.Exists(status.Input)
                ? await new Foreground(call, campaigns, startSilo).RunAsync(status.Output, status.Output, client => client.RetryAsync(status.Campaign))
                : throw new UnusableInputException($"{status.Input}: the campaign's input is no longer there. If it moved, give its new place to 'icepipe run'.");
        });
    }
}
