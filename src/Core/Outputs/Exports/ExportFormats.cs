namespace IcePipeline.Outputs.Exports;

/// <summary>The formats that <c>--export</c> can name.</summary>
internal static class ExportFormats
{
    private static readonly OrderedDictionary<string, Func<ResultFolder, Export>> Known = new()
    {
        ["netcdf"] = _ => new NetCdfExport(),
        ["parquet"] = _ => new ParquetExport(),
        ["geojson"] = _ => new GeoJsonExport(),
        [LayerFileExport.Name] = folder => new LayerFileExport(folder),
    };

    public static string[] Names => [.. Known.Keys];

    public static string[] Usual => ["netcdf", "geojson"];

    public static Export Begin(string name, ResultFolder folder) => Known[name](folder);

    /// <summary>The formats that a request means, in one order however it spells them.</summary>
    public static string[] Choose(IReadOnlyList<string>? asked, List<string> faults)
    {
        string[] words = [.. (asked ?? Usual).SelectMany(list => list.ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))];

        // The CSV tables are always written, so asking for them is no fault.
        faults.AddRange(words.Except([.. Names, "all", "none", "csv"]).Select(word => $"--export takes {string.Join(", ", Names)}, all or none, not '{word}'."));
        if (words.Contains("none") && words.Any(word => word != "none"))
        {
            faults.Add("--export none cannot stand beside a format.");
        }

        return [.. Names.Where(name => words.Contains(name) || words.Contains("all"))];
    }
}
