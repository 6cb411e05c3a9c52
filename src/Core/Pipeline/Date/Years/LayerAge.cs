namespace IcePipeline.Pipeline.Date.Years;

/// <summary>How a layer came by its year, or why it has none.</summary>
internal enum LayerStanding
{
    /// <summary>Counting is not safe at its depth, or in its snow.</summary>
    Undated,
    Counted,

    /// <summary>A person gave its year.</summary>
    Tied,

    /// <summary>Counted, but at least one year above it has no traced layer.</summary>
    AfterMissedLayer,

    /// <summary>It is a crust: a second layer within one year.</summary>
    Doubled,

    /// <summary>Its year comes from another flight that has the same reflector.</summary>
    Carried,
}

/// <summary>What dating made of a layer.</summary>
/// <param name="Probability">That <paramref name="Year"/> is right.</param>
internal sealed record LayerAge(int Layer, LayerStanding Standing, int? Year = null, double? Probability = null)
{
    /// <summary>That it is a summer, of whatever year, and not a crust; null if it was not counted.</summary>
    public double? SummerProbability { get; init; }

    /// <summary>How much less probable its year would be if every accumulation were as likely as any other.</summary>
    public double ClimateReliance { get; init; }

    /// <summary>Whether a person gave its year, or marked it as a crust.</summary>
    public bool ByPerson { get; init; }
}
