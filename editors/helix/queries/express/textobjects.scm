[(entity) (type)] @class.around
[(function) (procedure) (rule)] @function.around
(parameter) @parameter.inside
[(remark) (tail_remark)] @comment.inside @comment.around
