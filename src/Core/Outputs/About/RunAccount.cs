namespace IcePipeline.Outputs.About;

/// <summary>How a result was made, in words for a reader and for a paper.</summary>
/// <param name="Subject">Such as "Snow layers".</param>
/// <param name="CommandLine">Null if no command asked for the run.</param>
/// <param name="Methods">One paragraph, which cites the <paramref name="References"/>.</param>
internal sealed record RunAccount(string Subject, string? CommandLine, string Methods, IReadOnlyList<Reference> References)
{
    public const string NoCommandLine = $"None: the console, the API or a schedule asked for it. {AboutFiles.Run} has the request.";
}
