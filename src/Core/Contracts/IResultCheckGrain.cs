namespace IcePipeline.Contracts;

/// <summary>The end of a check.</summary>
/// <param name="Refusal">Null if the run may start.</param>
[GenerateSerializer, Immutable, Alias("result-check-answer")]
internal sealed record ResultCheckAnswer(string? Refusal);

/// <summary>
/// Checks on a silo that a run would lose nothing, for as long as somebody asks after it. It comes before the submission, so that a refused
/// run leaves the campaign's status as it was.
/// </summary>
[Alias("result-check")]
internal interface IResultCheckGrain : IGrainWithGuidKey
{
    /// <summary>Null until the check is done.</summary>
    /// <param name="request">Null for a retry of the campaign.</param>
    Task<ResultCheckAnswer?> AdvanceAsync(string campaign, CampaignRequest? request);
}
