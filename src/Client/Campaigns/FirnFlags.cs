using System.CommandLine;
using System.Globalization;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

/// <summary>The options for depth, dating and accumulation.</summary>
internal sealed class FirnFlags
{
    private const string Model = "herron-langway";

    private readonly Option<string[]> density = Named<string[]>("--density", "FILE|KG_M3", $"A file of cores (repeat it for several; each corrects the density near it), or one density for all depths. [default: {Model}]");
    private readonly Option<DepthUnit?> depthUnit = Options.Choice<DepthUnit>("--depth-unit", "The unit of depth in the cores, if they do not make it plain.");
    private readonly Option<double?> densityError = Named<double?>("--density-error", "PERCENT", "The standard error of density. [default: as measured on real cores; 15 for a constant]");
    private readonly Option<double?> temperature = Named<double?>("--temperature", "CELSIUS", "The firn's mean temperature. [default: each place's own]");
    private readonly Option<double?> meanAccumulation = Named<double?>("--mean-accumulation", "M_WE", "The climate's metres of water a year, for density and as a wide prior for dating. [default: each place's own]");
    private readonly Option<double?> surfaceDensity = Named<double?>("--surface-density", "KG_M3", "The density at the surface. [default: each place's own]");
    private readonly Option<string?> climate = Named<string?>("--climate", "FILE", "A grid of mean accumulation, and perhaps temperature (NetCDF or a table), in place of the built-in climate.");
    private readonly Option<Permittivity?> permittivity = Options.Choice<Permittivity>("--permittivity", "How density gives the speed of the waves. [default: kovacs]");
    private readonly Option<double?> binKm = Named<double?>("--bin-km", "KM", "The length over which accumulation is averaged. [default: 1]");
    private readonly Option<string?> layerDay = Named<string?>("--layer-day", "MM-DD", "The day on which a summer's layer forms. Koenig et al. use 07-01. [default: 09-01; 03-01 in the south]");
    private readonly Option<string[]> tie = Named<string[]>("--tie", "[SEGMENT:]LAYER=YEAR", "Gives a year to a layer of the result in --out, such as 8=2004, and keeps that as a correction. It can be repeated.");
    private readonly Option<string?> ties = Named<string?>("--ties", "FILE", "A table of tie points: segment, layer, year.");
    private readonly Option<double?> rowNanoseconds = Named<double?>("--row-ns", "NS", "Pictures: the two-way time of a row (0.21 is about 2.5 cm of firn). Without it they get no metres.");
    private readonly Option<double?> columnMetres = Named<double?>("--column-m", "M", "Pictures: the distance from one column to the next.");
    private readonly Option<string?> date = Named<string?>("--date", "YYYY-MM-DD", "Pictures: the day of the flight, if their names do not give it.");

    public IEnumerable<Option> All => [climate, density, depthUnit, densityError, temperature, meanAccumulation, surfaceDensity, permittivity, binKm, layerDay, tie, ties, rowNanoseconds, columnMetres, date];

    public FirnOptions Read(Invocation call)
    {
        var densities = (call.Get(density) ?? []).Where(text => text != Model).ToLookup(text => double.TryParse(text, CultureInfo.InvariantCulture, out _));
        return new FirnOptions
        {
            ConstantDensity = densities[true].Select(text => (double?)double.Parse(text, CultureInfo.InvariantCulture)).LastOrDefault(),
            Cores = densities[false].ToArray(),
            Climate = call.Get(climate),
            DepthUnit = call.Get(depthUnit),
            DensityErrorPercent = call.Get(densityError),
            TemperatureCelsius = call.Get(temperature),
            MeanAccumulation = call.Get(meanAccumulation),
            SurfaceDensity = call.Get(surfaceDensity),
            Permittivity = call.Get(permittivity) ?? Permittivity.Kovacs,
            BinKm = call.Get(binKm),
            LayerDay = call.Get(layerDay) is { } monthDay ? ParseMonthDay(monthDay) : null,
            Ties = Array.ConvertAll(call.Get(tie) ?? [], ParseTie),
            TiesFile = call.Get(ties),
            PictureRowNanoseconds = call.Get(rowNanoseconds),
            PictureColumnMetres = call.Get(columnMetres),
            FlightDate = call.Get(date) is { } day ? ParseDate(day) : null,
        };
    }

    private static Option<T> Named<T>(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    private static TiePoint ParseTie(string text)
    {
        var cut = text.LastIndexOf(':');
        return text[(cut + 1)..].Split('=') is [var layer, var year] && int.TryParse(layer, out var number) && int.TryParse(year, out var summer)
            ? new TiePoint(cut > 0 ? text[..cut] : null, number, summer)
            : throw new UnusableInputException($"--tie is '{text}'; write it as 8=2004, or as 20120330_04:8=2004 for one segment.");
    }

    private static MonthDay ParseMonthDay(string text) => text.Split('-') is [var month, var day] && int.TryParse(month, out var ofYear) && int.TryParse(day, out var ofMonth)
        ? new MonthDay(ofYear, ofMonth)
        : throw new UnusableInputException($"--layer-day is '{text}'; write the month and then the day, as 07-01 for 1 July.");

    // Only the order that cannot be misread.
    private static DateOnly ParseDate(string text) => DateOnly.TryParseExact(text, ["yyyy-MM-dd", "yyyyMMdd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) && day.Year is >= 1950 and < 2100
        ? day
        : throw new UnusableInputException($"--date is '{text}'; write the day of the flight as 2012-04-30.");
}
