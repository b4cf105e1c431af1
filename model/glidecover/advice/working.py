from glidecover.advice.pipeline import work_out_possible as work_out_possible
