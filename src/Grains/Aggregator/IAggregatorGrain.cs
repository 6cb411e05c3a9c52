namespace IcePipeline.Grains.Aggregator;

/// <summary>Has labelled frames scored and each segment's transects assembled, and writes the report last. Its key is the run. Every call can be made again.</summary>
[Alias("aggregator")]
internal interface IAggregatorGrain : IGrainWithStringKey
{
    /// <summary>Queues a step of a traced segment's scoring, and says whether it is done.</summary>
    Task<bool> ScoreAsync(ScoreStep step, int segment);

    /// <summary>Starts finding the dataset-wide threshold once all segments are counted, and says whether it is found.</summary>
    Task<bool> TuneAsync();

    /// <summary>Queues a traced segment's assembly, and says whether it is done.</summary>
    Task<bool> AssembleAsync(int segment);

    /// <summary>Once all segments are assembled, starts finding those that must be assembled again with the flights near them. Null until they are found.</summary>
    Task<int[]?> FindMeetingsAsync();

    /// <summary>Queues the second assembly of such a segment, and says whether it is done.</summary>
    Task<bool> AssembleWithNeighboursAsync(int segment);

    /// <summary>Once all segments are assembled, starts writing the report and publishing the result. Null until that has ended.</summary>
    Task<ReportOutcome?> FinishAsync();
}
