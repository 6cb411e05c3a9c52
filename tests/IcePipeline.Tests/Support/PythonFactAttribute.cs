namespace IcePipeline.Tests.Support;

/// <summary>For tests that check files with Python's readers.</summary>
public sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute() => Skip = string.IsNullOrEmpty(Python) ? "set ICEPIPE_TEST_PYTHON to a Python with netCDF4, xarray, pyarrow, pyproj and SciPy" : null;

    public static string? Python => Environment.GetEnvironmentVariable("ICEPIPE_TEST_PYTHON");
}
