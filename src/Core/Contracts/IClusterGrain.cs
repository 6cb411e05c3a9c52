namespace IcePipeline.Contracts;

/// <param name="Silos">The gateway addresses of those at work.</param>
[GenerateSerializer, Immutable, Alias("cluster-facts")]
internal sealed record ClusterFacts(string Store, string[] Silos, string ProgramVersion);

/// <summary>Bytes with their tag, or why they are not to be had.</summary>
[GenerateSerializer, Immutable, Alias("fetched")]
internal sealed record Fetched(byte[]? Bytes, string? ETag = null, string? Refusal = null);

/// <summary>What a client needs of the silos' store and folders, which it may have no way to reach itself. Any silo answers; the key only chooses the gateway that a client asks through.</summary>
[Alias("cluster")]
internal interface IClusterGrain : IGrainWithIntegerKey
{
    Task<ClusterFacts> DescribeAsync();

    /// <summary>The id of the campaign that has, or would have, this result folder.</summary>
    Task<string> IdentifyAsync(string output);

    Task<CampaignStatus[]> ListCampaignsAsync();

    /// <summary>The training jobs' summaries, as JSON.</summary>
    Task<string> ListJobsAsync();

    Task<Fetched> ReadResultAsync(string campaign, string path);

    /// <summary>This and the next two reach only the store's models.</summary>
    Task<Fetched> ReadAsync(string key);

    Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag);

    Task<string[]> ListAsync(string folder);
}
