using IcePipeline.Common;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Reads density cores: SUMup's tables, any table with named depth and density columns, or two such columns with no header.</summary>
internal static class CoreReader
{
    // Several times SUMup's whole table. A sample takes 16 bytes.
    private const int MaxSamples = 10_000_000;
    private const double LightestSnow = 0.01, Densest = 1.1;

    private static readonly Dictionary<string, double> Lengths = TableColumn.UnitsOf(
        (1, "m metre metres meter meters"), (0.01, "cm centimetres centimeters"), (0.001, "mm millimetres millimeters"), (0.3048, "ft feet"), (0.0254, "in inch inches"));

    // "kgm" and "gcm" are what is left when the raised 3 was not saved as UTF-8.
    private static readonly TableColumn Density = new(
        ["density", "rho", "dens", "snowdensity", "firndensity", "bulkdensity", "meandensity", "densityice", "densitysnow"],
        TableColumn.UnitsOf((1e-3, "kgm3 kgperm3 kgm gl"), (1, "gcm3 gpercm3 gcm gcc gml mgm3 kgl")));

    private static readonly TableColumn Depth = new(["depth", "depthbelowsurface", "depthicesnow"], Lengths);
    private static readonly TableColumn Midpoint = new(["midpoint", "mid", "middepth", "depthmid", "meandepth", "midpointdepth"], Lengths);
    private static readonly TableColumn Start = new(["startdepth", "depthstart", "depthtop", "topdepth", "top", "from", "depthfrom"], Lengths);
    private static readonly TableColumn Stop = new(["stopdepth", "depthstop", "enddepth", "depthbottom", "depthbot", "bottomdepth", "bottom", "bot", "to", "depthto"], Lengths);
    private static readonly TableColumn Profile = TableColumn.Text("profilekey", "profile", "profileid", "profilename", "core", "coreid", "corename", "site", "siteid", "sitename");
    private static readonly TableColumn OnlyInSumup = TableColumn.Text("profilekey", "methodkey", "citation");

    /// <param name="metresPerUnit">The unit of depth, if the user gave it.</param>
    /// <param name="notes">Is told what was assumed.</param>
    public static List<DensityCore> Read(TableFile file, double? metresPerUnit, ICollection<string> notes)
    {
        var table = new TextTable(file, Depth, Density, Midpoint, Start, Stop, Profile, TableColumn.Latitude, TableColumn.Longitude);
        var (start, stop) = (table.Find(Start), table.Find(Stop)) is ({ } top, { } bottom) ? (top, bottom) : (null, null);
        var middle = table.HasHeader ? table.Find(Midpoint) ?? (start is null ? table.Find(Depth) : null) : new FoundColumn(0, "", "", null);
        var density = table.HasHeader ? table.Find(Density) : new FoundColumn(1, "", "", null);
        if (density is null || (middle ?? start) is null)
        {
            throw new UnusableInputException(
                $"{file.Name}: it needs a column named density (in kg/m3 or g/cm3), and one named depth or midpoint, or start_depth and stop_depth (in m, cm, mm, ft or in). It has {table.Headings}.");
        }

        var named = new[] { middle, start, stop }.Select(column => column?.Factor).OfType<double>().Distinct().ToList();
        if (named.Count > 1)
        {
            throw new UnusableInputException($"{file.Name}: its columns of depth are in different units. It has {table.Headings}.");
        }

        var sites = ReadSamples(table, middle, start, stop, density);
        KeepPossibleDensities(table, sites, notes);
        var scale = metresPerUnit ?? (named is [var unit] ? unit : table.Find(OnlyInSumup) is not null ? 1 : InferDepthUnit(table, sites, notes));
        var cores = sites.ConvertAll(site => ToCore(Path.GetFileName(file.Name), site, scale));
        if (cores is [{ BeginsAtDepth: true } only])
        {
            notes.Add(FormattableString.Invariant($"{file.Name}: the core begins {only.TopMetres:0.#} m down. Above that, density is the default profile's."));
        }

        return cores;
    }

    private static List<CoreSites.Site> ReadSamples(TextTable table, FoundColumn? middle, FoundColumn? start, FoundColumn? stop, FoundColumn density)
    {
        var (profile, latitude, longitude) = (table.Find(Profile), table.Find(TableColumn.Latitude), table.Find(TableColumn.Longitude));
        var (sites, count) = (new CoreSites(), 0);
        foreach (var row in table.Rows)
        {
            var (north, east) = (table.Number(row, latitude), table.Number(row, longitude));
            var isUnknown = row.Text(profile).Length == 0 && row.Text(latitude).Length > 0 && double.IsNaN(north) && double.IsNaN(east);
            var site = isUnknown ? sites.Unknown : sites.Of(row.Text(profile), north, east);
            var (top, value) = (table.Number(row, start), table.Number(row, density));
            var depth = table.Number(row, middle) is var midpoint && double.IsFinite(midpoint) ? midpoint : (top + table.Number(row, stop)) / 2;
            if (double.IsFinite(depth) && value > 0)
            {
                site.Samples.Add((depth, value));
                site.Top = Math.Min(site.Top, double.MinNumber(Math.Abs(top), Math.Abs(depth)));
                if (++count > MaxSamples)
                {
                    throw table.Fault(row, $"the table is past the limit of {MaxSamples:N0} samples; keep only the cores near the campaign");
                }
            }
        }

        return count > 0 ? [.. sites.All] : throw new UnusableInputException($"{table.Name}: no row has both a depth and a density.");
    }

    /// <summary>Brings depths to count downwards and densities to g/cm³, core by core, since a compiled table may mix them.</summary>
    private static void KeepPossibleDensities(TextTable table, List<CoreSites.Site> sites, ICollection<string> notes)
    {
        var (all, impossible, example) = (sites.Sum(site => site.Samples.Count), 0, 0.0);
        foreach (var samples in sites.Select(site => site.Samples))
        {
            // No snow is as light as 5 kg/m³ or as heavy as 5 g/cm³, so the values tell their unit.
            var perUnit = 2 * samples.Count(sample => sample.Density > 5) > samples.Count ? 1e-3 : 1;
            var downwards = samples.Sum(sample => sample.Depth) < 0 ? -1 : 1;
            for (var index = 0; index < samples.Count; index++)
            {
                example = IsPossible(perUnit * samples[index].Density) ? example : samples[index].Density;
                samples[index] = (downwards * samples[index].Depth, perUnit * samples[index].Density);
            }

            impossible += samples.RemoveAll(sample => !IsPossible(sample.Density));
        }

        sites.RemoveAll(site => site.Samples.Count == 0);
        var fault = FormattableString.Invariant($"{table.Name}: {impossible} densities are not those of snow or ice, such as {example:G5}");
        if (impossible > all / 20)
        {
            throw new UnusableInputException($"{fault}.{(table.HasHeader ? "" : " Without a header, depth must be the first column and density the second.")}");
        }

        if (impossible > 0)
        {
            notes.Add($"{fault}; they are left out.");
        }

        static bool IsPossible(double density) => density is >= LightestSnow and <= Densest;
    }

    private static double InferDepthUnit(TextTable table, List<CoreSites.Site> sites, ICollection<string> notes)
    {
        // Deep firn is dense, and a pit is neither a few centimetres deep nor sampled every millimetre.
        var samples = sites.MaxBy(site => site.Samples.Max(sample => sample.Depth))!.Samples;
        var deepest = samples.Max(sample => sample.Depth);
        var bottomDensity = samples.Where(sample => sample.Depth >= Math.Min(deepest, 0.9 * deepest)).Average(sample => sample.Density);
        var couldBeMetres = deepest < 4000 && bottomDensity >= Math.Min(0.86, 0.2 + Math.Min(0.012 * deepest, 0.16 + 0.0045 * deepest));
        var couldBeCentimetres = deepest >= 30 && deepest / samples.DistinctBy(sample => sample.Depth).Count() >= 0.09 && !(deepest < 300 && bottomDensity > 0.65);
        if (couldBeMetres == couldBeCentimetres && deepest >= 30)
        {
            throw new UnusableInputException($"{table.Name}: its depths reach {deepest:G5}, which could be metres or centimetres. Say which with --depth-unit m or --depth-unit cm.");
        }

        notes.Add($"{table.Name} does not name its unit of depth; by its densities it is {(couldBeCentimetres ? "centimetres" : "metres")}. --depth-unit overrides that.");
        return couldBeCentimetres ? 0.01 : 1;
    }

    private static DensityCore ToCore(string file, CoreSites.Site site, double metresPerUnit)
    {
        // Samples at one depth are averaged.
        site.Samples.Sort();
        var (depths, densities, atThisDepth) = (new List<double>(), new List<double>(), 0);
        foreach (var (depth, density) in site.Samples)
        {
            if (depths.Count > 0 && depths[^1] == depth * metresPerUnit)
            {
                densities[^1] += (density - densities[^1]) / ++atThisDepth;
                continue;
            }

            depths.Add(depth * metresPerUnit);
            densities.Add(density);
            atThisDepth = 1;
        }

        var name = site.Profile.Length > 0 ? $"{file}, profile {site.Profile}" : file;
        return new DensityCore(name, site.Latitude, site.Longitude, [.. depths], [.. densities]) { TopMetres = site.Top * metresPerUnit };
    }
}
