using IcePipeline.Tables;

namespace IcePipeline.Firn;

/// <summary>Reads density cores: SUMup's tables, any table with named depth and density columns, or two such columns with no header.</summary>
internal static class CoreReader
{
    private const double LightestSnow = 0.01;
    private const double Densest = 1.1;

    /// <param name="metresPerUnit">The unit of depth, if the user gave it.</param>
    /// <param name="notes">Is told what was assumed.</param>
    public static IReadOnlyList<DensityCore> Read(string name, byte[] bytes, double? metresPerUnit, ICollection<string> notes)
    {
        var table = new TextTable(name, bytes);
        var (start, stop) = (table.Column("startdepth", "depthtop", "topdepth", "top", "from"), table.Column("stopdepth", "depthbot", "bottomdepth", "bot", "enddepth"));
        var (middle, density) = table.Header.Count == 0 ? (0, 1) : (table.Column("mid", "depthmid", "meandepth") ?? (start is null || stop is null ? table.Column("depth") : null), table.Column("density", "rho", "dens"));
        if (density is null || (middle is null && (start is null || stop is null)))
        {
            throw new UnusableInputException($"{name}: it needs a column named density, and one named depth or midpoint, or start_depth and stop_depth. It has {string.Join(", ", table.Header)}.");
        }

        var (profile, latitude, longitude) = (table.Column("profile", "core", "site"), table.Column("lat"), table.Column("lon"));
        var sites = new CoreSites();
        var samples = table.Rows.Select(row => new Sample(
                row.Line,
                sites.Of(TextTable.Text(row, profile), table.Number(row, latitude), table.Number(row, longitude)),
                table.Number(row, middle) is var depth && double.IsFinite(depth) ? depth : (table.Number(row, start) + table.Number(row, stop)) / 2,
                table.Number(row, density)))
            .Where(sample => double.IsFinite(sample.Depth) && sample.Density > 0).ToList();
        if (samples.Count == 0)
        {
            throw new UnusableInputException($"{name}: no row has both a depth and a density.");
        }

        // No snow is as light as 5 kg/m³ or as heavy as 5 g/cm³, so the values tell their unit.
        var (perUnit, downwards) = (samples[samples.Count / 2].Density > 5 ? 1e-3 : 1, samples.Sum(sample => sample.Depth) < 0 ? -1 : 1);
        samples = samples.ConvertAll(sample => sample with { Depth = downwards * sample.Depth, Density = perUnit * sample.Density });
        var impossible = samples.FindAll(sample => sample.Density is < LightestSnow or > Densest);
        if (impossible.Count > 0)
        {
            var what = $"{name}: {impossible.Count} densities are not those of snow or ice, such as {impossible[0].Density / perUnit:G5} on line {impossible[0].Line}";
            notes.Add(impossible.Count <= samples.Count / 20 ? $"{what}; they are left out." : throw new UnusableInputException($"{what}.{(table.Header.Count == 0 ? " Without a header, depth must be the first column and density the second." : "")}"));
            samples.RemoveAll(sample => sample.Density is < LightestSnow or > Densest);
        }

        var scale = metresPerUnit ?? DepthUnit(table, middle ?? start, samples, notes);
        return [.. samples.GroupBy(sample => sample.Core).Select(core =>
        {
            var levels = core.GroupBy(sample => sample.Depth * scale).OrderBy(level => level.Key).ToArray();
            var title = core.Key.Profile.Length > 0 ? $"{Path.GetFileName(name)}, profile {core.Key.Profile}" : Path.GetFileName(name);
            return new DensityCore(title, core.Key.Latitude, core.Key.Longitude, [.. levels.Select(level => level.Key)], [.. levels.Select(level => level.Average(sample => sample.Density))]);
        })];
    }

    private static double DepthUnit(TextTable table, int? column, List<Sample> samples, ICollection<string> notes)
    {
        var title = table.Header.ElementAtOrDefault(column!.Value) ?? "";
        double? named = title.EndsWith("cm", StringComparison.Ordinal) ? 0.01
            : title.EndsWith("mm", StringComparison.Ordinal) && !title.EndsWith("bottomm", StringComparison.Ordinal) ? 0.001
            : (title.EndsWith('m') && !title.EndsWith("bottom", StringComparison.Ordinal) && !title.EndsWith("from", StringComparison.Ordinal)) || table.Column("profilekey", "methodkey", "citation") is not null ? 1
            : null;
        if (named is not null)
        {
            return named.Value;
        }

        // Deep firn is dense, and a pit is neither a few centimetres deep nor sampled every millimetre.
        var deepest = samples.Max(sample => sample.Depth);
        var bottomDensity = samples.Where(sample => sample.Depth >= 0.9 * deepest).Average(sample => sample.Density);
        var couldBeMetres = deepest < 4000 && bottomDensity >= Math.Min(0.86, 0.2 + Math.Min(0.012 * deepest, 0.16 + 0.0045 * deepest));
        var couldBeCentimetres = deepest >= 30 && deepest / samples.DistinctBy(sample => sample.Depth).Count() >= 0.09 && !(deepest < 300 && bottomDensity > 0.65);
        if (couldBeMetres == couldBeCentimetres && deepest >= 30)
        {
            throw new UnusableInputException($"{table.Name}: its depths reach {deepest:G5}, which could be metres or centimetres. Say which with --depth-unit m or --depth-unit cm.");
        }

        notes.Add($"{table.Name} does not name its unit of depth; by its densities it is {(couldBeCentimetres ? "centimetres" : "metres")}. --depth-unit overrides that.");
        return couldBeCentimetres ? 0.01 : 1;
    }

    private sealed record Sample(int Line, CoreSites.Site Core, double Depth, double Density);
}
