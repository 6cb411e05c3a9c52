using System.Globalization;
using System.Text.Json;
using CsvHelper;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Climate;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Tests.Pipeline.Date.Firn;

public sealed class DensityFieldTests
{
    private const double SummitNorth = 72.58, SummitEast = -38.46, DegreesPerKm = 1 / 111.6;

    private static readonly DensityField Default = new(new FirnSettings(), []);
    private static readonly DensityCore DenseCore = new("dense", SummitNorth, SummitEast, [0, 12], [0.5, 0.5]);

    /// <summary>Summit, Dye-2, South Pole and Byrd, with the firn temperatures and accumulations that are usually given for them.</summary>
    [Theory]
    [InlineData(SummitNorth, SummitEast, -31, 0.21)]
    [InlineData(66.48, -46.28, -17, 0.34)]
    [InlineData(-90, 0, -50, 0.08)]
    [InlineData(-80.02, -119.52, -28, 0.13)]
    public void The_built_in_climate_of_known_stations_is_within_its_stated_error(double latitude, double longitude, double celsius, double accumulation)
    {
        var climate = IceSheetFit.ClimateAt(latitude, longitude)!;

        Assert.Equal(celsius, climate.TemperatureCelsius, 2 * climate.TemperatureErrorKelvin);
        Assert.Equal(Math.Log(accumulation), Math.Log(climate.AccumulationMetresPerYear), 2 * climate.AccumulationLogError);
    }

    [Theory]
    [InlineData(double.NaN, double.NaN)]
    [InlineData(46.5, 8)]
    [InlineData(72, 141.5)]
    [InlineData(-55, 0)]
    public void Off_the_ice_sheets_the_climate_is_unknown_and_the_error_wide(double latitude, double longitude)
    {
        var firn = Default.At(latitude, longitude)!;

        Assert.Same(LocalClimate.Unknown, firn.Climate);
        Assert.InRange(Error(firn), 0.11, 0.2);
    }

    [Fact]
    public void A_higher_surface_is_colder_unless_the_height_is_absurd()
    {
        double Celsius(double metres) => IceSheetFit.ClimateAt(SummitNorth, SummitEast, metres)!.TemperatureCelsius;

        Assert.InRange(Celsius(3100) - Celsius(3300), 0.6, 2);
        Assert.Equal(Celsius(double.NaN), Celsius(0));
    }

    /// <summary>These are the cores of the fit, so this holds the program to the fit. build/climate.py measures the error on cores left out.</summary>
    [SharedTheory]
    [InlineData(true, 0.043)]
    [InlineData(false, 0.075)]
    public void The_water_above_10_m_is_that_of_real_cores_within_the_stated_error(bool cold, double rms)
    {
        using var table = new CsvReader(File.OpenText(Repository.Shared("climate", "greenland-core-densities.csv")), CultureInfo.InvariantCulture);
        var cores = table.GetRecords(new { date = "", lat = 0.0, lon = 0.0, elev = (double?)0, rho_0_10m = (double?)0 }).Where(core => core.rho_0_10m > 0);

        var misses = cores.Select(core => (Water: core.rho_0_10m!.Value / 100, Firn: Default.At(core.lat, core.lon, core.elev ?? double.NaN, int.Parse(core.date[^4..], CultureInfo.InvariantCulture))!))
            .Where(core => core.Firn.Climate.TemperatureCelsius < -22 == cold).Select(core => (Miss: Water(core.Firn.Scale, 10) / core.Water - 1, Stated: Error(core.Firn))).ToList();

        Assert.InRange(misses.Count, 90, 150);
        Assert.InRange(Math.Sqrt(misses.Average(core => core.Miss * core.Miss)), 0, rms);
        Assert.InRange(misses.Average(core => Math.Abs(core.Miss) < 1.96 * core.Stated ? 1.0 : 0), 0.9, 0.99);
    }

    [Fact]
    public void A_core_holds_at_its_own_place_and_fades_to_nothing_far_away()
    {
        var field = new DensityField(new FirnSettings(), [DenseCore]);
        (LocalFirn With, LocalFirn Without) At(double km) => (field.At(SummitNorth + km * DegreesPerKm, SummitEast)!, Default.At(SummitNorth + km * DegreesPerKm, SummitEast)!);
        double Gain(double km) => Water(At(km).With.Scale, 10) / Water(At(km).Without.Scale, 10) - 1;

        Assert.Equal(5, Water(At(0).With.Scale, 10), 1e-3);
        Assert.InRange(Error(At(0).With), 0.02, Error(At(0).Without) - 0.005);
        Assert.Equal(1 / Math.E, Gain(50) / Gain(0), 0.02);
        Assert.Equal((0, Error(At(630).Without)), (Gain(630), Error(At(630).With)));
        Assert.Contains("over 100 km", Assert.Single(At(630).With.Notes));
    }

    [Fact]
    public void Each_of_several_cores_holds_at_its_own_place_and_a_pit_only_near_the_surface()
    {
        DensityCore[] cores = [DenseCore, new("light", SummitNorth + 30 * DegreesPerKm, SummitEast, [0, 12], [0.4, 0.4]), new("pit", SummitNorth, SummitEast, [0, 1], [0.3, 0.3])];
        var field = new DensityField(new FirnSettings(), cores);
        var summit = field.At(SummitNorth, SummitEast)!.Scale;

        Assert.Equal(4, Water(field.At(cores[1].Latitude, SummitEast)!.Scale, 10), 0.01);
        Assert.Equal(0.4, Water(summit, 1), 0.005);
        Assert.Equal(2, Water(summit, 10) - Water(summit, 6), 0.005);
        Assert.Null(field.At(double.NaN, double.NaN));
    }

    [Fact]
    public void A_core_with_no_position_holds_everywhere_and_one_that_begins_at_depth_leaves_the_snow_above_it()
    {
        var deep = new DensityField(new FirnSettings(), [new("deep", double.NaN, double.NaN, [14, 20], [0.6, 0.66])]).At(66.48, -46.28)!.Scale;

        Assert.Equal(Water(Default.At(66.48, -46.28)!.Scale, 12), Water(deep, 12), 1e-9);
        Assert.Equal(0.63 * 4, Water(deep, 19) - Water(deep, 15), 1e-3);
    }

    [Fact]
    public void The_three_flags_give_plain_Herron_Langway_anywhere_as_a_plan_of_the_first_release_does()
    {
        const string stored = """{"version":1,"herron_langway":{"temperature_kelvin":258.15,"accumulation_metres_per_year":0.3,"surface_density":0.36},"density_error":0.06}""";
        var flags = FirnPlanner.Make(new FirnOptions { TemperatureCelsius = -15, MeanAccumulation = 0.3, SurfaceDensity = 360 }, []);
        var (rate, ratio) = (11 * Math.Exp(-10160 / (8.314 * 258.15)), 0.36 / (0.917 - 0.36));

        Assert.All([flags, JsonSerializer.Deserialize<FirnSettings>(stored, Json.Compact)!], settings =>
            Assert.Equal(Math.Log((1 + ratio * Math.Exp(0.917 * rate * 5)) / (1 + ratio)) / rate, Water(new DensityField(settings, []).At(66.48, -46.28)!.Scale, 5), 1e-4));
    }

    [Fact]
    public void A_flag_overrides_the_grid_and_the_grid_the_built_in_climate()
    {
        var options = new FirnOptions { Climate = Repository.Fixture("climate", "mean-degrees.nc"), TemperatureCelsius = -20, SurfaceDensity = 300 };
        var field = FirnPlanner.Field(options, FirnPlanner.Make(options, []), []);
        var (inside, outside) = (field.At(72, -40)!, field.At(77, -45)!);

        Assert.Equal((-20, 0.24), (inside.Climate.TemperatureCelsius, Math.Round(inside.Climate.AccumulationMetresPerYear, 3)));
        Assert.Equal(0.003, Water(inside.Scale, 0.01), 1e-5);
        Assert.Equal(IceSheetFit.ClimateAt(77, -45)!.AccumulationMetresPerYear, outside.Climate.AccumulationMetresPerYear);
        Assert.Contains("--climate has no accumulation", Assert.Single(outside.Notes));
    }

    private static double Water(DepthScale scale, double depthMetres) => scale.MassMetres(scale.SecondsAt(depthMetres));

    private static double Error(LocalFirn firn) => Water(firn.Denser, 10) / Water(firn.Scale, 10) - 1;
}
