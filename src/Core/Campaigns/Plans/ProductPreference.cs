using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.Plans;

/// <summary>Which product of a segment is traced. docs/formats.md states the same order.</summary>
internal static class ProductPreference
{
    /// <summary>The product of files whose path names none, such as IRSNO1B_20120330_04_001.nc.</summary>
    public const string Main = "main";

    private static readonly string[] ForSnow = [Main, "qlook", "standard", "mvdr", "deconv"];

    // SAR focusing, which qlook lacks, sharpens the bed.
    private static readonly string[] ForDeepIce = [Main, "standard", "mvdr", "qlook", "deconv"];

    /// <summary>The names in a request's comma-separated list, as <see cref="FrameName.Product"/> spells them.</summary>
    public static string[] Parse(string? list) =>
    [
        .. (list ?? "").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(name => (name.StartsWith("csarp_", StringComparison.Ordinal) ? name["csarp_".Length..] : name).Trim('_')),
    ];

    /// <summary>Whether it is one waveform, which covers only part of the range.</summary>
    public static bool IsSingleWaveform(string product) => HasPart(product, "img");

    /// <summary>Whether a name that a user gave means this product: deconv means deconv and deconv_img_01.</summary>
    public static bool HasPart(string product, string name) => $"_{product}_".Contains($"_{name}_", StringComparison.Ordinal);

    /// <summary>The product that files with no product in their path are copies of, or more frames of.</summary>
    public static string OfPlainFiles(IEnumerable<string> offered, string? radar) => Order(radar).Except([Main, "deconv"]).Intersect(offered).FirstOrDefault(Main);

    /// <summary>The best first: by what part of the range and band it covers, then by the most frames, then by name.</summary>
    public static IEnumerable<string> Sort(IReadOnlyDictionary<string, int> framesByProduct, string? radar) => framesByProduct.Keys
        .OrderBy(IsSingleWaveform)
        .ThenBy(product => HasPart(product, RadarKinds.KuBand) || HasPart(product, RadarKinds.KaBand))
        .ThenBy(product => Place(product, radar) < 0)
        .ThenByDescending(product => framesByProduct[product])
        .ThenBy(product => Place(product, radar))
        .ThenBy(product => product.Count(letter => letter == '_'))
        .ThenBy(product => product, StringComparer.Ordinal);

    private static string[] Order(string? radar) => RadarKinds.IsCoarse(radar) ? ForDeepIce : ForSnow;

    private static int Place(string product, string? radar) =>
        product.StartsWith("img_", StringComparison.Ordinal) ? 0 : Array.IndexOf(Order(radar), product.Split("_img_")[0]);
}
