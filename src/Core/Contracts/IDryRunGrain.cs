namespace IcePipeline.Contracts;

/// <summary>How far a dry run has come; at its end, the report as JSON or why there is none.</summary>
[GenerateSerializer, Immutable, Alias("dry-run-progress")]
internal sealed record DryRunProgress(int Done, int Total, string? Report = null, string? Refusal = null);

/// <summary>Makes one dry run on a silo, for as long as somebody asks after it.</summary>
[Alias("dry-run")]
internal interface IDryRunGrain : IGrainWithGuidKey
{
    Task<DryRunProgress> AdvanceAsync(CampaignRequest request);
}
