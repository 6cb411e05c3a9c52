using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats;
using IcePipeline.Pipeline.Date.Climate;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Plans;

/// <summary>Checks the options for depth and dating, and reads the files that they name.</summary>
internal static partial class FirnPlanner
{
    /// <summary>The options with every file's location resolved, so that any silo finds it.</summary>
    /// <param name="resolve">Gives "" for a location whose fault it has noted. That file is left out, and so is never opened.</param>
    public static FirnOptions Resolved(FirnOptions options, Func<string, string, string> resolve) => options with
    {
        Cores = options.Cores.Select(SplitPlace)
            .Select(core => resolve("--density", core.File) is { Length: > 0 } file ? file + core.Place : null).OfType<string>().ToArray(),
        TiesFile = options.TiesFile is not null && resolve("--ties", options.TiesFile) is { Length: > 0 } ties ? ties : null,
        Climate = options.Climate is not null && resolve("--climate", options.Climate) is { Length: > 0 } climate ? climate : null,
    };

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

        if (options.LayerDay is { } day && !(day.Month is >= 1 and <= 12 && day.Day >= 1 && day.Day <= DateTime.DaysInMonth(2001, day.Month)))
        {
            faults.Add($"--layer-day is {day.Month:00}-{day.Day:00}; it must be a month and a day that every year has, such as 07-01.");
        }

        var defaults = new FirnSettings();
        var celsius = Within("--temperature", options.TemperatureCelsius, -70, 0, "°C");
        var accumulation = Within("--mean-accumulation", options.MeanAccumulation, 0.01, 10, "m w.e. a year");
        var surface = Density("--surface-density", options.SurfaceDensity, 900);
        return new FirnSettings
        {
            HerronLangway = celsius is null || accumulation is null || surface is null ? null : new HerronLangway(celsius.Value + 273.15, accumulation.Value, surface.Value),
            TemperatureCelsius = celsius,
            MeanAccumulation = accumulation,
            SurfaceDensity = surface,
            ClimateDigest = options.Climate is null ? null : Reading(() => DigestOfClimate(options.Climate)),
            ConstantDensity = Density("--density", options.ConstantDensity, 917),
            CoresDigest = options.Cores.Count == 0 ? null : Reading(() => DigestOf(ReadCores(options, []))),
            DensityError = Within("--density-error", options.DensityErrorPercent, 0, 50, "percent") / 100,
            Permittivity = options.Permittivity,
            BinKm = Within("--bin-km", options.BinKm, 0.05, 10_000, "km") ?? defaults.BinKm,
            LayerDay = options.LayerDay,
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
        var grid = options.Climate is null ? null : MeanClimate.Read(SideFile.Unchanged(options.Climate, settings.ClimateDigest));
        return cores.Count == 0 || DigestOf(cores) == settings.CoresDigest
            ? new DensityField(settings, cores, grid)
            : throw new UnusableInputException($"{string.Join(", ", options.Cores)}: the densities changed while the campaign ran. Run it again.");
    }

    /// <summary>Reads the whole grid, so that a fault in it is found before any frame is traced.</summary>
    private static string DigestOfClimate(string location)
    {
        MeanClimate.Read(SideFile.Grid(location));
        return SideFile.Digest(location);
    }

    private static List<DensityCore> ReadCores(FirnOptions options, ICollection<string> notes)
    {
        var metresPerUnit = options.DepthUnit switch { DepthUnit.M => 1, DepthUnit.Cm => 0.01, _ => (double?)null };
        var cores = new List<DensityCore>();
        foreach (var (file, place) in options.Cores.Select(SplitPlace))
        {
            var read = CoreReader.Read(SideFile.Table(file), metresPerUnit, notes);
            if (place.Split('@', ',').Skip(1).Select(degrees => double.Parse(degrees, CultureInfo.InvariantCulture)).ToArray() is [var latitude, var longitude])
            {
                read = read.ConvertAll(core => core with { Latitude = latitude, Longitude = longitude });
            }

            cores.AddRange(read.Count == 1 && options.Cores.Count == 1 ? read : Placed(file, read, notes));
        }

        return cores;
    }

    private static List<DensityCore> Placed(string file, List<DensityCore> cores, ICollection<string> notes)
    {
        var placed = cores.FindAll(core => core.IsPlaced);
        if (placed.Count == 0)
        {
            throw new UnusableInputException($"{file}: among several cores each needs a place. Give it latitude and longitude columns, or write --density FILE@72.58,-38.46.");
        }

        if (placed.Count < cores.Count)
        {
            notes.Add($"Density cores with no position are left out: {InputFile.List(cores.Where(core => !core.IsPlaced).Select(core => core.Name))}.");
        }

        return placed;
    }

    private static string DigestOf(List<DensityCore> cores) => Digests.OfValues(cores.Select(core => new
    {
        core.Name,
        Place = FormattableString.Invariant($"{core.Latitude},{core.Longitude},{core.TopMetres}"),
        Samples = Digests.OfBytes(MemoryMarshal.AsBytes<double>([.. core.DepthsMetres, .. core.Densities])),
    }));

    private static (string File, string Place) SplitPlace(string core) => Place().Match(core) is { Success: true } place ? (core[..place.Index], place.Value) : (core, "");

    [GeneratedRegex(@"@-?[0-9]+(\.[0-9]+)?,-?[0-9]+(\.[0-9]+)?$")]
    private static partial Regex Place();
}
