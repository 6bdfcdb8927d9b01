# The conda route. The libraries come from pip, so a job's environment can have the very versions
# that start it. A test keeps their list equal to the dependencies in pyproject.toml.
name: fracdengue
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - arviz>=0.23
      - charset-normalizer>=3.5
      - emcee>=3.1.6
      - epiweeks>=2.3
      - h5netcdf>=1.8
      - h5py>=3.12.1
      - jinja2>=3.1
      - llvmlite>=0.45
      - markupsafe>=2.1.2
      - matplotlib>=3.11.2
      - numpy>=2.2
      - pandas>=2.3
      - pillow>=10
      - platformdirs>=4.3
      - pydantic>=2.11
      - python-calamine>=0.11
      - pyyaml>=6.0
      - rich>=14.2
      - salib>=1.5.2
      - scipy>=1.15
      - snakemake>=9.27,<10
      - sympy>=1.14
      - typer>=0.16
