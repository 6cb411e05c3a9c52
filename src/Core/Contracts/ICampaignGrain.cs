namespace IcePipeline.Contracts;

/// <summary>A campaign's status, or why a call was refused.</summary>
[GenerateSerializer, Immutable, Alias("campaign-reply")]
internal sealed record CampaignReply(CampaignStatus? Status, string? Refusal = null);

/// <summary>Lists the input, fixes the plan, follows progress and cancels. Its key is the campaign's id. No call waits for the work.</summary>
[Alias("campaign")]
internal interface ICampaignGrain : IGrainWithStringKey
{
    /// <summary>Starts the campaign, or joins it if the same is running.</summary>
    Task<CampaignReply> SubmitAsync(CampaignRequest request);

    /// <summary>Runs it again with the plan it had, and tries even the frames that killed their workers.</summary>
    Task<CampaignReply> RetryAsync();

    /// <summary>For whoever holds the campaign's lock: goes on with a run whose process died, be it a cluster's or a command's. It never starts a finished one again.</summary>
    Task AdoptAsync();

    Task<CampaignReply> GetStatusAsync();

    Task<CampaignReply> CancelAsync();

    /// <summary>Takes a campaign that is not running out of the store, and answers with its last status. Its result folder stays.</summary>
    Task<CampaignReply> RemoveAsync();
}
