namespace IcePipeline.Pipeline.Read;

/// <summary>The archive's radars, by the names of its folders.</summary>
internal static class RadarKinds
{
    public const string Snow = "snow", KuBand = "kuband", KaBand = "kaband", Accumulation = "accum", DepthSounder = "rds";

    /// <summary>The kind that a <c>radar_name</c> or an NSIDC prefix means: snow for snow2 and for IRSNO1B. Other names lose only their version.</summary>
    public static string? Of(string? radarName) => string.Concat(radarName?.TakeWhile(char.IsLetter) ?? []).ToLowerInvariant() switch
    {
        "" => null,
        "irsno" => Snow,
        "irkub" => KuBand,
        "iracc" => Accumulation,
        "irmcr" or "mcords" or "mcrds" or "acords" or "icards" or "hfrds" => DepthSounder,
        var other => other,
    };

    /// <summary>Whether it is known to resolve a few centimetres.</summary>
    public static bool IsFine(string? radarName) => Of(radarName) is Snow or KuBand or KaBand;

    /// <summary>Whether it is known to resolve half a metre or more, and so no single year.</summary>
    public static bool IsCoarse(string? radarName) => Of(radarName) is Accumulation or DepthSounder;
}
