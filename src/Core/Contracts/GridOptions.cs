namespace IcePipeline.Contracts;

/// <summary>Years of snow, each named by the summer that begins it. Both ends are included.</summary>
[GenerateSerializer, Immutable, Alias("year-range")]
public sealed record YearRange(int First, int Last)
{
    internal IEnumerable<int> All() => Enumerable.Range(First, Last - First + 1);

    internal YearRange With(int year) => new(Math.Min(First, year), Math.Max(Last, year));
}

/// <summary>How the campaign's accumulation is gridded, and what it is compared with. Changing any of it infers nothing. Null leaves a default.</summary>
[GenerateSerializer, Immutable, Alias("grid-options")]
public sealed record GridOptions
{
    /// <summary>The side of a cell.</summary>
    [Id(0)]
    public double? CellKm { get; init; }

    /// <summary>The years of the grid's mean. Null for whichever years each cell has.</summary>
    [Id(1)]
    public YearRange? MeanYears { get; init; }

    /// <summary>A climate model's grid to test against the radar.</summary>
    [Id(2)]
    public string? CompareClimate { get; init; }
}
