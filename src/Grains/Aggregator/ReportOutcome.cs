using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Grains.Aggregator;

/// <summary>How the last step of a run ended.</summary>
/// <param name="Refusal">Why the result folder was left as it was.</param>
/// <param name="Failure">Why a report that was written is no success.</param>
[GenerateSerializer, Immutable, Alias("report-outcome")]
internal sealed record ReportOutcome(FrameCounts Frames, string? Refusal = null, string? Failure = null)
{
    public void ThrowIfUnsuccessful()
    {
        if (Refusal is not null)
        {
            throw UnusableInputException.Relayed(Refusal);
        }

        if (Failure is not null)
        {
            throw new RunFailedException(Failure);
        }
    }
}
