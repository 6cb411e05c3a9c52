using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date.Climate;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Pipeline.Date.Climate;

/// <summary>tests/fixtures/climate/make.py says what the files hold.</summary>
public sealed class ClimateGridTests
{
    [Theory]
    [InlineData("mar-monthly.nc", ModelResolution.Monthly)]
    [InlineData("racmo-rotated.nc", ModelResolution.Monthly)]
    [InlineData("yearly-projected.nc", ModelResolution.Yearly)]
    public void A_model_is_summed_from_one_layer_to_the_next_whatever_its_layout(string name, ModelResolution resolution)
    {
        var model = ClimateGrid.Read(Fixture(name), grid => new ModelYears(grid, new YearRange(2002, 2006), year => new DateOnly(year, 7, 1)));

        // The years that begin in 2002 and 2006 are not whole in the file. Each other has 184 days of one calendar year and 181 or 182 of the next.
        double[] factors = [(184 * 0.9 + 182 * 1.0) / 366, (184 * 1.0 + 181 * 1.1) / 365, (184 * 1.1 + 181 * 1.2) / 365];
        Assert.Equal(resolution, model.Resolution);
        Assert.Equal(factors.Select(factor => 0.246 * factor), model.Beside(Cell(72.3, -40.2)).Select(year => year.Model), (a, b) => Math.Abs(a - b) < 0.0003);
        Assert.Empty(model.Beside(Cell(76, -40)));
    }

    [Theory]
    [InlineData("mean-degrees.nc", 1, -25)]
    [InlineData("mar-monthly.nc", 1.05, -25)]
    [InlineData("racmo-rotated.nc", 1.05, -26)]
    public void A_grid_gives_the_mean_climate_and_leaves_a_temperature_that_it_lacks(string name, double factor, double celsius)
    {
        var climate = MeanClimate.Read(Fixture(name)).At(71.6, -39.3, LocalClimate.Unknown)!;

        Assert.Equal(0.232 * factor, climate.AccumulationMetresPerYear, 0.001);
        Assert.Equal(celsius, climate.TemperatureCelsius, 0.001);
    }

    [Fact]
    public void Cells_off_the_ice_are_not_used() => Assert.Null(MeanClimate.Read(Fixture("mar-monthly.nc")).At(72, -34.6, LocalClimate.Unknown));

    [Theory]
    [InlineData("-40,72,300\n-39,72,300\n-40,72.3,300\n-39,72.3,-999\n")]
    [InlineData("Climate\nLat;Lon;SMB (m w.e.)\n72;-40;0,3\n72;-39;0,3\n\n72,3;-40;0,3\n72,3;-39;\n")]
    public void A_table_is_a_grid_too(string table) =>
        Assert.Equal(0.3, MeanClimate.Read(table.AsTable("grid.csv")).At(72.1, -39.7, LocalClimate.Unknown)!.AccumulationMetresPerYear, 1e-9);

    [Theory]
    [InlineData("millimeter water equivalent per year", null, 0.001)]
    [InlineData("mmweq", null, 0.001)]
    [InlineData("mm w.e. yr^-1", 31, 0.001)]
    [InlineData("kg/m²/day", 31, 0.36525)]
    [InlineData("kg m**-2 s**-1", 1, 31_557.6)]
    [InlineData("mmWE/month", null, 0.012)]
    [InlineData("kg m-2", 28, 0.001 * 365.25 / 28)]
    [InlineData("m ice eq. a-1", null, 0.917)]
    [InlineData("W m-2", null, null)]
    [InlineData("", null, null)]
    public void Units_are_understood_or_refused(string units, int? stepDays, double? metresPerYear)
    {
        var factor = ClimateUnits.MetresPerYear(units, stepDays is { } days ? new TimeStep(default, default(DateOnly).AddDays(days)) : null);

        Assert.Equal(metresPerYear ?? double.NaN, factor ?? double.NaN, 1e-6);
    }

    [Theory]
    [InlineData("lon,lat,height\n-40,72,3000\n", "needs the columns")]
    [InlineData("-40,72,300\n-39,72,300\n-38,72,300\n", "not a grid")]
    [InlineData("lon,lat,smb_m\n-40,72,300\n-39,72,300\n-40,72.3,300\n-39,72.3,300\n", "Check its units")]
    [InlineData("CDF\u0001\0\0\0\0\0\0", "truncated")]
    public void What_is_no_grid_is_refused_by_name_and_cause(string content, string cause)
    {
        var fault = Assert.Throws<UnusableInputException>(() => MeanClimate.Read(content.AsTable("grid.txt")));

        Assert.StartsWith("grid.txt: ", fault.Message);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public async Task A_damaged_classic_file_is_refused_by_name()
    {
        var bytes = await File.ReadAllBytesAsync(Repository.Fixture("climate", "mean-degrees.nc"));

        var failures = await Mutants.FailuresAsync(bytes, Mutants.OfBinary, damaged => MeanClimate.Read(damaged.AsTable("grid.nc")));

        Assert.All(failures, failure => Assert.StartsWith("grid.nc", Assert.IsType<UnusableInputException>(failure).Message));
    }

    /// <summary>The values are those of each file's cell nearest to the place, read with netCDF4 and NumPy.</summary>
    [SharedTheory]
    [InlineData("racmo-antarctica-1979-2014.nc", -79.47, -112.09, 0.144)]
    [InlineData("mar-accumulation-1979-2014.csv.gz", 72.58, -38.46, 0.203)]
    public void The_real_models_are_read_as_they_come_and_the_built_in_fit_is_near_them(string name, double latitude, double longitude, double metresPerYear)
    {
        var builtIn = IceSheetFit.ClimateAt(latitude, longitude)!;

        var climate = MeanClimate.Read(SideFile.Grid(Repository.Shared("climate", name))).At(latitude, longitude, builtIn)!;

        Assert.Equal(1, climate.AccumulationMetresPerYear / metresPerYear, 0.05);
        Assert.Equal(0, Math.Log(builtIn.AccumulationMetresPerYear / metresPerYear), builtIn.AccumulationLogError);
        Assert.Equal(climate.TemperatureCelsius, builtIn.TemperatureCelsius, builtIn.TemperatureErrorKelvin);
    }

    private static TableFile Fixture(string name) => SideFile.Grid(Repository.Fixture("climate", name));

    private static GridCell Cell(double latitude, double longitude) =>
        new(0, 0, latitude, longitude, new(Enumerable.Range(2002, 5).ToDictionary(year => year, _ => new CellRate(0.3, 1, 0, 0, 0, 0, 0.3, false))));
}
