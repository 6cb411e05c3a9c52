using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Contracts;
using IcePipeline.Firn;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using IcePipeline.Tables;

namespace IcePipeline.Plans;

/// <summary>Checks the options for depth and dating, and reads the files that they name.</summary>
internal static partial class FirnPlanner
{
    /// <summary>The options with every file's location resolved, so that any silo finds it.</summary>
    public static FirnOptions Resolved(FirnOptions options, Func<string, string, string> resolve) => options with
    {
        Cores = options.Cores.Select(SplitPlace).Select(core => resolve("--density", core.File) + core.Place).ToArray(),
        TiesFile = options.TiesFile is null ? null : resolve("--ties", options.TiesFile),
    };

    /// <summary>Every file that the options name.</summary>
    public static IEnumerable<string> Files(FirnOptions options) => options.Cores.Select(core => SplitPlace(core).File).Append(options.TiesFile).OfType<string>();

    public static FirnSettings Make(FirnOptions options, List<string> faults)
    {
        double? Within(string flag, double? value, double low, double high, string unit)
        {
            if (value is { } given && !(given >= low && given <= high))
            {
                faults.Add(FormattableString.Invariant($"{flag} is {given}; it must be from {low} to {high} {unit}."));
            }

            return value;
        }

        double? Density(string flag, double? value, double densest) => Within(flag, value < 5 ? 1000 * value : value, 50, densest, "kg/m³") / 1000;
        T? Reading<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (UnusableInputException fault)
            {
                faults.Add(fault.Message);
                return default;
            }
        }

        if (options.ConstantDensity is not null && options.Cores.Count > 0)
        {
            faults.Add("--density is either one number or files of cores, not both.");
        }

        var defaults = new FirnSettings();
        TiePoint[] ties = [.. options.Ties, .. options.TiesFile is null ? [] : Reading(() => ReadTies(options.TiesFile)) ?? []];
        faults.AddRange(ties.Where(tie => tie.Layer < 1 || tie.Year is < 1000 or > 2200).Select(tie => $"The tie point {tie.Layer}={tie.Year} needs a layer from 1 and a year of four digits."));
        return new FirnSettings
        {
            HerronLangway = new HerronLangway(
                Within("--temperature", options.TemperatureCelsius, -70, 0, "°C") + 273.15 ?? defaults.HerronLangway.TemperatureKelvin,
                Within("--mean-accumulation", options.MeanAccumulation, 0.01, 10, "m w.e. a year") ?? defaults.HerronLangway.AccumulationMetresPerYear,
                Density("--surface-density", options.SurfaceDensity, 900) ?? defaults.HerronLangway.SurfaceDensity),
            ConstantDensity = Density("--density", options.ConstantDensity, 917),
            CoresDigest = options.Cores.Count == 0 ? null : Reading(() => DigestOf(ReadCores(options, []))),
            DensityError = Within("--density-error", options.DensityErrorPercent, 0, 50, "percent") / 100 ?? (options.Cores.Count > 0 ? 0.05 : options.ConstantDensity is null ? defaults.DensityError : 0.15),
            Permittivity = options.Permittivity,
            BinKm = Within("--bin-km", options.BinKm, 0.05, 10_000, "km") ?? defaults.BinKm,
            Ties = ties,
            PictureBinSeconds = Within("--row-ns", options.PictureRowNanoseconds, 0.001, 1000, "ns") * 1e-9,
            PictureTraceMetres = Within("--column-m", options.PictureColumnMetres, 0.01, 10_000, "m"),
            FlightDate = options.FlightDate,
        };
    }

    /// <summary>The densities of a planned run, as a worker needs them.</summary>
    /// <param name="notes">Is told what was assumed in reading the cores.</param>
    public static DensityField Field(FirnOptions options, FirnSettings settings, ICollection<string> notes)
    {
        var cores = ReadCores(options, notes);
        return cores.Count == 0 || DigestOf(cores) == settings.CoresDigest
            ? new DensityField(settings, cores)
            : throw new UnusableInputException($"{string.Join(", ", options.Cores)}: the densities changed while the campaign ran. Run it again.");
    }

    private static List<DensityCore> ReadCores(FirnOptions options, ICollection<string> notes)
    {
        var cores = options.Cores.Select(SplitPlace).SelectMany(source =>
        {
            double[] place = [.. source.Place.Split('@', ',').Skip(1).Select(degrees => double.Parse(degrees, CultureInfo.InvariantCulture))];
            return CoreReader.Read(source.File, SideFile.Read(source.File), options.DepthUnit switch { DepthUnit.M => 1, DepthUnit.Cm => 0.01, _ => null }, notes)
                .Select(core => place is [var latitude, var longitude] ? core with { Latitude = latitude, Longitude = longitude } : core);
        }).ToList();
        static bool IsPlaced(DensityCore core) => Math.Abs(core.Latitude) <= 90 && double.IsFinite(core.Longitude);
        return cores.Count > 1 && cores.Find(core => !IsPlaced(core)) is { } lost
            ? throw new UnusableInputException($"{lost.Name}: to choose among several cores each needs a place. Give it latitude and longitude columns, or write --density FILE@72.58,-38.46.")
            : cores;
    }

    private static string DigestOf(List<DensityCore> cores) =>
        Digests.OfValues(cores.Select(core => new { core.Name, Place = FormattableString.Invariant($"{core.Latitude},{core.Longitude}"), core.DepthsMetres, core.Densities }));

    private static TiePoint[] ReadTies(string location)
    {
        var table = new TextTable(location, SideFile.Read(location));
        var (segment, layer, year) = (table.Column("segment"), table.Column("layer"), table.Column("year"));
        int Whole(TableRow row, int? column) => table.Number(row, column) is var number && double.IsInteger(number) && Math.Abs(number) < 1e6 ? (int)number : throw table.Fault(row, "a tie point needs a whole layer number and year");
        return layer is null || year is null
            ? throw new UnusableInputException($"{location}: tie points need a header with the columns layer and year, and segment if there are several.")
            : [.. table.Rows.Select(row => new TiePoint(TextTable.Text(row, segment) is { Length: > 0 } name ? name : null, Whole(row, layer), Whole(row, year)))];
    }

    private static (string File, string Place) SplitPlace(string core) => Place().Match(core) is { Success: true } place ? (core[..place.Index], place.Value) : (core, "");

    [GeneratedRegex(@"@-?[0-9]+(\.[0-9]+)?,-?[0-9]+(\.[0-9]+)?$")]
    private static partial Regex Place();
}
